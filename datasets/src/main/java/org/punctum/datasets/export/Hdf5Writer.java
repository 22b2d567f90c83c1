package org.punctum.datasets.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.detector.codec.Lookup3;

/**
 * Writes HDF5 in one forward pass, with contiguous datasets, as HDF5 1.8 and later read it (File
 * Format Specification 3.0). jHDF's writer has no compound type for complex numbers, needs whole
 * arrays, and writes only to the local disk.
 */
final class Hdf5Writer {
  private static final int SUPERBLOCK_BYTES = 48;
  private static final long NO_ADDRESS = -1;
  private static final int MAX_HEADER_BYTES = 4096;

  private static final int DATASPACE = 1;
  private static final int LINK_INFO = 2;
  private static final int DATATYPE = 3;
  private static final int FILL_VALUE = 5;
  private static final int LINK = 6;
  private static final int LAYOUT = 8;
  private static final int GROUP_INFO = 10;

  /** A part of the file whose address is settled before its bytes are made. */
  private interface Piece {
    void writeTo(OutputStream out) throws IOException;
  }

  private final List<Piece> pieces = new ArrayList<>();
  private long end = SUPERBLOCK_BYTES;

  private Hdf5Writer() {}

  static void write(Hdf5Node.Group root, OutputStream out) throws IOException {
    Hdf5Writer file = new Hdf5Writer();
    long rootAddress = file.place(root);
    ByteBuffer superblock = bytes(0x89, 'H', 'D', 'F', '\r', '\n', 0x1A, '\n', 2, 8, 8, 0);
    superblock.putLong(0).putLong(NO_ADDRESS).putLong(file.end).putLong(rootAddress);
    out.write(checksummed(superblock));
    for (Piece piece : file.pieces) {
      piece.writeTo(out);
    }
  }

  /** Lays out a node after all that it refers to, and returns its header's address. */
  private long place(Hdf5Node node) {
    if (node instanceof Hdf5Node.Array array) {
      Plane plane = array.plane();
      ByteBuffer type = plane.complex() ? complex(plane.precision()) : real(plane.precision());
      return dataset(type, plane.dimensions(), plane.bytes(), plane::writeTo);
    }
    if (node instanceof Hdf5Node.Text text) {
      byte[] value = (text.value() + '\0').getBytes(UTF_8);
      return scalar(bytes(0x13, 0x10, 0, 0).putInt(value.length), value);
    }
    if (node instanceof Hdf5Node.Int number) {
      ByteBuffer type = bytes(0x10, 0x08, 0, 0, Integer.BYTES, 0, 0, 0, 0, 0, Integer.SIZE, 0);
      return scalar(type, filled(bytes().putInt(number.value())));
    }
    return group((Hdf5Node.Group) node);
  }

  private long group(Hdf5Node.Group group) {
    ByteBuffer messages = bytes();
    add(messages, LINK_INFO, bytes(0, 0).putLong(NO_ADDRESS).putLong(NO_ADDRESS));
    add(messages, GROUP_INFO, bytes(0, 0));
    new TreeMap<>(group.members()).forEach((name, node) -> add(messages, LINK, link(name, node)));
    return header(messages);
  }

  private ByteBuffer link(String name, Hdf5Node node) {
    if (node instanceof Hdf5Node.Link soft) {
      byte[] target = soft.target().getBytes(UTF_8);
      ByteBuffer link = bytes(1, 0x08, 1, name.length()).put(name.getBytes(UTF_8));
      return link.putShort((short) target.length).put(target);
    }
    return bytes(1, 0, name.length()).put(name.getBytes(UTF_8)).putLong(place(node));
  }

  private long scalar(ByteBuffer type, byte[] value) {
    return dataset(type, List.of(), value.length, out -> out.write(value));
  }

  private long dataset(ByteBuffer type, List<Long> dimensions, long size, Piece values) {
    ByteBuffer space = bytes(2, dimensions.size(), 0, dimensions.isEmpty() ? 0 : 1);
    dimensions.forEach(space::putLong);
    ByteBuffer messages = bytes();
    add(messages, DATASPACE, space);
    add(messages, DATATYPE, type);
    add(messages, FILL_VALUE, bytes(3, 0x09)); // allocated early, never filled
    add(messages, LAYOUT, bytes(3, 1).putLong(append(size, values)).putLong(size));
    return header(messages);
  }

  private long header(ByteBuffer messages) {
    ByteBuffer start = bytes('O', 'H', 'D', 'R', 2, 0x02).putInt(messages.position());
    byte[] header = checksummed(start.put(filled(messages)));
    return append(header.length, out -> out.write(header));
  }

  private long append(long size, Piece piece) {
    pieces.add(piece);
    end += size;
    return end - size;
  }

  /**
   * IEEE 754: the sign's bit, then the places and widths of exponent and mantissa, and the bias.
   */
  private static ByteBuffer real(Precision precision) {
    return precision == Precision.FLOAT
        ? bytes(0x11, 0x20, 31, 0, 4, 0, 0, 0, 0, 0, 32, 0, 23, 8, 0, 23).putInt(127)
        : bytes(0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52).putInt(1023);
  }

  private static ByteBuffer complex(Precision precision) {
    byte[] part = filled(real(precision));
    return bytes(0x36, 2, 0, 0)
        .putInt(2 * precision.bytes())
        .put(filled(bytes('r', 0, 0).put(part)))
        .put(filled(bytes('i', 0, precision.bytes()).put(part)));
  }

  private static void add(ByteBuffer messages, int type, ByteBuffer body) {
    messages.put((byte) type).putShort((short) body.position()).put((byte) 0).put(filled(body));
  }

  private static ByteBuffer bytes(int... first) {
    ByteBuffer buffer = Plane.littleEndian(MAX_HEADER_BYTES);
    Arrays.stream(first).forEach(value -> buffer.put((byte) value));
    return buffer;
  }

  private static byte[] filled(ByteBuffer buffer) {
    byte[] content = new byte[buffer.position()];
    buffer.get(0, content);
    return content;
  }

  private static byte[] checksummed(ByteBuffer buffer) {
    return filled(buffer.putInt(Lookup3.checksum(filled(buffer))));
  }

  /** What {@link Hdf5Writer} can store. */
  sealed interface Hdf5Node {
    /** Members by their ASCII names. */
    record Group(Map<String, Hdf5Node> members) implements Hdf5Node {}

    /** A soft link. */
    record Link(String target) implements Hdf5Node {}

    /** A dataset of floats, or of the compound (r, i) that h5py reads as complex. */
    record Array(Plane plane) implements Hdf5Node {}

    /** A scalar string in UTF-8. */
    record Text(String value) implements Hdf5Node {}

    /** A scalar 32-bit integer. */
    record Int(int value) implements Hdf5Node {}
  }
}
