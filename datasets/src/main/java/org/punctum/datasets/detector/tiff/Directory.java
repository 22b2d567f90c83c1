package org.punctum.datasets.detector.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;

/** One image file directory: the tags of a page. Their values are read when they are asked for. */
final class Directory {
  static final int SUBFILE_TYPE = 254;
  static final int WIDTH = 256;
  static final int HEIGHT = 257;
  static final int BITS = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC = 262;
  static final int FILL_ORDER = 266;
  static final int DESCRIPTION = 270;
  static final int STRIP_OFFSETS = 273;
  static final int SAMPLES = 277;
  static final int ROWS_PER_STRIP = 278;
  static final int STRIP_BYTES = 279;
  static final int PLANAR = 284;
  static final int PREDICTOR = 317;
  static final int COLOUR_MAP = 320;
  static final int TILE_WIDTH = 322;
  static final int TILE_HEIGHT = 323;
  static final int TILE_OFFSETS = 324;
  static final int TILE_BYTES = 325;
  static final int SAMPLE_FORMAT = 339;
  static final int MICRO_MANAGER = 51123;

  /** The size of a value of each field type. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int MAX_TAGS = 4096;

  private record Field(int size, long count, long position) {}

  private final ByteSource file;
  private final ByteOrder order;
  private final Map<Integer, Field> fields = new HashMap<>();
  private final long next;

  Directory(ByteSource file, long position) {
    this.file = file;
    this.order = file.has(0, "MM") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    int word = isBig(file) ? 8 : 4;
    int countSize = isBig(file) ? 8 : 2;
    int entrySize = 4 + 2 * word;
    long count = unsigned(file.read(position, countSize).order(order), countSize);
    FileFault.check(count > 0 && count <= MAX_TAGS, "a page claims " + count + " tags");
    ByteBuffer entries = file.read(position + countSize, count * entrySize + word).order(order);
    for (int i = 0; i < count; i++) {
      int tag = (int) unsigned(entries, 2);
      int type = (int) unsigned(entries, 2);
      long values = unsigned(entries, word);
      long inPlace = position + countSize + entries.position();
      long elsewhere = unsigned(entries, word);
      int size = type < TYPE_BYTES.length ? TYPE_BYTES[type] : 0;
      if (size > 0 && values > 0) {
        fields.putIfAbsent(
            tag, new Field(size, values, values <= word / size ? inPlace : elsewhere));
      }
    }
    next = unsigned(entries, word);
  }

  /** Returns the position of a file's first directory. */
  static long first(ByteSource file) {
    int word = isBig(file) ? 8 : 4;
    ByteBuffer pointer = file.read(word, word);
    return unsigned(file.has(0, "MM") ? pointer.order(ByteOrder.BIG_ENDIAN) : pointer, word);
  }

  static boolean isBig(ByteSource file) {
    return file.has(0, "II+\0") || file.has(0, "MM\0+");
  }

  ByteOrder order() {
    return order;
  }

  /** Returns the position of the next directory, or 0. */
  long next() {
    return next;
  }

  boolean has(int tag) {
    return fields.containsKey(tag);
  }

  /** Returns a tag's first value. */
  long number(int tag, long absent) {
    Field field = fields.get(tag);
    return field == null
        ? absent
        : unsigned(file.read(field.position(), field.size()).order(order), field.size());
  }

  long[] numbers(int tag) {
    Field field = fields.get(tag);
    if (field == null) {
      return new long[0];
    }
    ByteBuffer bytes = file.read(field.position(), Math.multiplyExact(field.count(), field.size()));
    long[] values = new long[(int) field.count()];
    Arrays.setAll(values, i -> unsigned(bytes.order(order), field.size()));
    return values;
  }

  String text(int tag) {
    Field field = fields.get(tag);
    return field == null
        ? ""
        : new String(file.read(field.position(), field.count()).array(), UTF_8);
  }

  private static long unsigned(ByteBuffer bytes, int size) {
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(bytes.get());
      case 2 -> Short.toUnsignedLong(bytes.getShort());
      case 4 -> Integer.toUnsignedLong(bytes.getInt());
      default -> bytes.getLong();
    };
  }
}
