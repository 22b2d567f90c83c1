package org.punctum.job.export;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.store.WholeFile;

/**
 * What {@link ResultExport} has written, stored as JSON. If it is lost, the files are written
 * again.
 *
 * @param basis the commit and the options of the last export
 * @param files by name
 */
record ExportState(int formatVersion, String basis, Map<String, ExportedFile> files) {
  static final int FORMAT_VERSION = 1;

  private static final ExportState NONE = new ExportState(FORMAT_VERSION, "", Map.of());
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  /**
   * A file as it was written.
   *
   * @param fingerprint of its signal
   */
  record ExportedFile(long fingerprint, boolean unwrap, long length, long modified) {
    boolean isStill(@Nullable FileStatus now) {
      return now != null && now.getLen() == length && now.getModificationTime() == modified;
    }
  }

  static ExportState read(Configuration conf, Path file) {
    try {
      Optional<byte[]> json = WholeFile.read(conf, file);
      ExportState state = json.isEmpty() ? null : JSON.readValue(json.get(), ExportState.class);
      return state != null && state.formatVersion == FORMAT_VERSION ? state : NONE;
    } catch (JacksonException torn) {
      return NONE;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void write(Configuration conf, Path file) {
    WholeFile.write(conf, file, out -> out.write(JSON.writeValueAsBytes(this)));
  }
}
