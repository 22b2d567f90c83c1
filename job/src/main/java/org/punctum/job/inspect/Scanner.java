package org.punctum.job.inspect;

import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;

/** Runs a scan over some parts and merges the results: here if the work is small, or on Spark. */
record Scanner(Engine engine, boolean small) {
  /** Reads one part. */
  interface Scan<P, R> extends Serializable {
    R of(Configuration conf, P part);
  }

  /** Combines two results, and may change the first. */
  interface Merge<R> extends Serializable {
    R of(R first, R second);
  }

  /** About as much as one core reads while Spark would be starting. */
  private static final long SMALL_BYTES = 1 << 28;

  static Scanner forBytes(Engine engine, double bytes) {
    return new Scanner(engine, bytes <= SMALL_BYTES);
  }

  /** Takes at least one part. */
  <P, R> R run(List<P> parts, Scan<P, R> scan, Merge<R> merge) {
    if (small) {
      return parts.stream()
          .map(part -> scan.of(engine.hadoop(), part))
          .reduce(merge::of)
          .orElseThrow();
    }
    SharedHadoop hadoop = engine.sharedHadoop();
    try (Progress unused = engine.progress("Inspecting")) {
      return distribute(parts).map(part -> scan.of(hadoop.get(), part)).reduce(merge::of);
    }
  }

  <P> JavaRDD<P> distribute(List<P> parts) {
    return engine.context().parallelize(parts, Math.min(parts.size(), 8 * engine.parallelism()));
  }
}
