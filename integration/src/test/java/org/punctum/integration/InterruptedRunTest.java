package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.Test;
import org.punctum.datasets.store.Output;
import org.punctum.datasets.store.Snapshot;

/** Whole runs that die, or run out of room. A rerun must leave every signal once and right. */
class InterruptedRunTest {
  private Punctum punctum;
  private Path frames;
  private Path truth;
  private Path result;

  @Test
  void theDriverDiesAtEachStepOfAnIncrement() throws Exception {
    use(Backend.LOCAL);
    Configuration conf = Backend.LOCAL.conf();
    FileSystem disk = Folders.fileSystem(result, conf);
    simulate(2, 1);
    punctum.run(reconstruct()).expect(0);
    Path yesterday = result;
    simulate(3, 2);

    for (int step = 1; ; step++) {
      result = Backend.LOCAL.newPath();
      copy(disk, yesterday, result);
      Fault fault = new Fault(Fault.Kind.KILL, step);
      new Punctum(Backend.LOCAL, fault.settings(result)).run(reconstruct());
      Fault.bury(result, conf);
      assertThat(punctum.run(reconstruct()).expect(0)).containsAnyOf("3 ok", "3 signals unchanged");
      punctum.assertExact(result, truth, 3);
      if (!fault.struck()) {
        assertThat(step).isGreaterThan(20);
        return;
      }
    }
  }

  @Test
  void aLivingDriverKeepsOthersOutAndAKilledOneDoesNot() throws Exception {
    int signals = 500;
    use(Backend.HDFS);
    simulate(signals, 1);
    Configuration conf = Backend.HDFS.conf();
    Spark spark = Spark.install("4.3");
    try (Child first =
        spark.submit("local[1]", punctum.sparkSettings(), reconstruct(), "--batch-signals", 1)) {
      first.await("the first batch", () -> Snapshot.find(conf, result).isPresent());
      assertThat(punctum.run(reconstruct()).expect(1)).contains("Another run");
    }

    // With this lease, a run that waited for it would never end.
    Punctum next = new Punctum(Backend.HDFS, Map.of(Output.LEASE_KEY, "10h"));
    assertThat(next.run(reconstruct()).expect(0)).contains("more unchanged");
    punctum.assertExact(result, truth, signals);
  }

  @Test
  void aFullDiskLeavesTheOldResult() throws Exception {
    use(Backend.HDFS);
    simulate(4, 1);
    punctum.run(reconstruct()).expect(0);
    var hdfs = (DistributedFileSystem) result.getFileSystem(Backend.HDFS.conf());
    List<Object> overwrite =
        List.of("reconstruct", "--input", frames, "--output", result, "--overwrite");

    hdfs.setQuota(result, Long.MAX_VALUE, hdfs.getContentSummary(result).getSpaceConsumed() + 1);
    assertThat(punctum.run(overwrite).expect(1)).contains("quota");
    // There is no room for a summary, and the old one must not stand for this run.
    punctum.assertExactBeside(result, truth, 4);

    hdfs.setQuota(result, Long.MAX_VALUE, -1);
    simulate(5, 2);
    punctum.run(overwrite).expect(0);
    punctum.assertExact(result, truth, 5);
  }

  private void use(Backend backend) throws Exception {
    punctum = new Punctum(backend);
    frames = backend.newPath();
    truth = backend.newPath();
    result = backend.newPath();
  }

  private void simulate(int signals, int seed) throws Exception {
    List<Object> tables = List.of("--output", frames, "--truth", truth, "--overwrite");
    punctum
        .run("simulate", "--signals", signals, "--shape", "5x6", "--seed", seed, tables)
        .expect(0);
  }

  private List<Object> reconstruct() {
    return List.of("reconstruct", "--input", frames, "--output", result, "--incremental");
  }

  private static void copy(FileSystem disk, Path from, Path to) throws Exception {
    FileUtil.copy(disk, from, disk, to, false, disk.getConf());
  }
}
