package org.punctum.datasets.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;

/** Writes NumPy's array format, version 1.0. */
public final class NpyWriter {
  private static final String MAGIC = "\u0093NUMPY\u0001\u0000";

  /** A multiple of 64, as the format asks, with room for the longest shape. */
  private static final int HEADER_BYTES = 128;

  private NpyWriter() {}

  public static void write(Plane plane, OutputStream out) throws IOException {
    String dictionary =
        "{'descr': '<"
            + (plane.complex() ? "c" : "f")
            + plane.bytesPerValue()
            + "', 'fortran_order': False, 'shape': "
            + plane.dimensions().stream().map(side -> side + ",").collect(joining(" ", "(", ")"))
            + "}";
    int length = HEADER_BYTES - MAGIC.length() - Short.BYTES;
    String padded = dictionary + " ".repeat(length - dictionary.length() - 1) + "\n";
    out.write(
        Plane.littleEndian(HEADER_BYTES)
            .put(MAGIC.getBytes(ISO_8859_1))
            .putShort((short) length)
            .put(padded.getBytes(ISO_8859_1))
            .array());
    plane.writeTo(out);
  }
}
