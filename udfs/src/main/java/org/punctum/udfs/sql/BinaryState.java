package org.punctum.udfs.sql;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.punctum.core.contract.UsageException;

/**
 * Writes and reads the binary fields in which one SQL function passes its state to the next, within
 * one query.
 */
final class BinaryState {
  /** A query can pass any bytes, so they may build nothing but our own values. */
  private static final ObjectInputFilter OURS =
      ObjectInputFilter.Config.createFilter(
          "maxdepth=40;org.punctum.core.**;org.punctum.udfs.sql.*;java.lang.*;java.util.*;!*");

  private BinaryState() {}

  static byte[] write(Serializable state) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(state);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Refuses, with {@code remedy}, whatever is not a serialized {@code type}. */
  static <T> T read(Object bytes, Class<T> type, String remedy) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream((byte[]) bytes))) {
      in.setObjectInputFilter(OURS);
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException | ClassCastException e) {
      throw new UsageException(remedy);
    }
  }
}
