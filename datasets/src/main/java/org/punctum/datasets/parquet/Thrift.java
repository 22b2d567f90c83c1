package org.punctum.datasets.parquet;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * Reads and writes Parquet's Thrift structures. The helper in parquet-java is not used, because one
 * corrupt byte can make it allocate gigabytes.
 */
final class Thrift {
  private Thrift() {}

  /** Reads a structure none of whose lists or strings can be longer than {@code mostBytes}. */
  static <T extends TBase<?, ?>> T read(T structure, InputStream input, long mostBytes) {
    try {
      structure.read(new TCompactProtocol(new TIOStreamTransport(input), mostBytes, mostBytes));
      return structure;
    } catch (TException | StackOverflowError e) {
      throw new FormatFault("its metadata cannot be decoded");
    }
  }

  static byte[] bytes(TBase<?, ?> structure) {
    ByteArrayOutputStream output = new ByteArrayOutputStream(64);
    try {
      structure.write(new TCompactProtocol(new TIOStreamTransport(output)));
    } catch (TException e) {
      throw new IllegalStateException("incomplete " + structure, e);
    }
    return output.toByteArray();
  }
}
