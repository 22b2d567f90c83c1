package org.punctum.datasets.detector.codec;

import org.apache.hadoop.util.hash.JenkinsHash;

/** The checksum of HDF5's structures: Bob Jenkins's lookup3 hash, which Hadoop implements. */
public final class Lookup3 {
  private Lookup3() {}

  public static int checksum(byte[] bytes) {
    return JenkinsHash.getInstance().hash(bytes, bytes.length, 0);
  }
}
