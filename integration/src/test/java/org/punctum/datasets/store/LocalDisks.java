package org.punctum.datasets.store;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;

/** Lets the tests inject faults in front of the very file system that the store uses. */
public final class LocalDisks {
  private LocalDisks() {}

  public static FileSystem open(Configuration conf) throws IOException {
    FileSystem disk = new LocalDisk();
    disk.initialize(URI.create("file:///"), conf);
    return disk;
  }
}
