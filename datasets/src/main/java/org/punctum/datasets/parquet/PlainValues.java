package org.punctum.datasets.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.UUID;
import org.apache.parquet.format.Type;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.parquet.ColumnType.Kind;
import org.punctum.datasets.parquet.PrimitiveField.Meaning;

/** Reads PLAIN values: numbers in bulk, and values of any type one by one. */
final class PlainValues {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
  private static final long SECONDS_PER_DAY = 86_400;

  /** Below this many values, a view of the buffer costs more than it saves. */
  private static final int LEAST_BULK = 8;

  private PlainValues() {}

  static void readNumbers(PrimitiveField leaf, ByteStream plain, Samples into, int at, int count) {
    if (leaf.type().kind() == Kind.DECIMAL) {
      for (int i = 0; i < count; i++) {
        into.set(at + i, decimal(leaf, plain).doubleValue());
      }
      return;
    }
    int width = leaf.width();
    for (int done = 0; done < count; ) {
      ByteBuffer window = plain.require(width);
      int batch = Math.min(count - done, window.remaining() / width);
      convert(leaf, window, into, at + done, batch);
      window.position(window.position() + batch * width);
      done += batch;
    }
  }

  /** Returns the next value as the class that {@link Kind} names. */
  static Object read(PrimitiveField leaf, ByteStream plain) {
    return switch (leaf.type().kind()) {
      case BOOLEAN -> plain.readByte() != 0;
      case INTEGER -> boxed(leaf, integer(leaf, plain));
      case FLOAT ->
          leaf.meaning() == Meaning.HALF
              ? half(plain.require(2).getShort())
              : plain.require(4).getFloat();
      case DOUBLE -> plain.require(8).getDouble();
      case DECIMAL -> decimal(leaf, plain);
      case STRING -> text(leaf, plain);
      case DATE -> LocalDate.ofEpochDay(integer(leaf, plain));
      case TIMESTAMP -> instant(leaf, plain);
      case LOCAL_TIMESTAMP -> LocalDateTime.ofInstant(instant(leaf, plain), ZoneOffset.UTC);
      case NESTED -> throw new IllegalArgumentException("a nested column has no values");
    };
  }

  private static void convert(PrimitiveField leaf, ByteBuffer in, Samples into, int at, int count) {
    Type type = leaf.physical();
    int from = in.position();
    if (type == Type.FLOAT && count >= LEAST_BULK && into instanceof Samples.Floats floats) {
      in.asFloatBuffer().get(floats.array(), at, count);
    } else if (type == Type.DOUBLE && count >= LEAST_BULK && into instanceof Samples.Doubles wide) {
      in.asDoubleBuffer().get(wide.array(), at, count);
    } else if (type == Type.INT32
        && leaf.meaning() == Meaning.USUAL
        && into instanceof Samples.Floats floats) {
      float[] out = floats.array();
      for (int i = 0; i < count; i++) {
        out[at + i] = (float) in.getInt(from + i * Integer.BYTES);
      }
    } else {
      int width = leaf.width();
      boolean unsigned = leaf.meaning() == Meaning.UNSIGNED;
      for (int i = 0; i < count; i++) {
        into.set(at + i, number(type, unsigned, in, from + i * width));
      }
    }
  }

  private static double number(Type type, boolean unsigned, ByteBuffer in, int from) {
    if (type == Type.INT32) {
      return (double) (unsigned ? Integer.toUnsignedLong(in.getInt(from)) : in.getInt(from));
    } else if (type == Type.INT64) {
      long value = in.getLong(from);
      // Halving keeps the last bit, so that the result rounds as the whole number would.
      return unsigned && value < 0 ? 2 * (double) (value >>> 1 | (value & 1)) : (double) value;
    } else if (type == Type.FLOAT) {
      return in.getFloat(from);
    }
    return type == Type.DOUBLE ? in.getDouble(from) : half(in.getShort(from));
  }

  private static float half(short bits) {
    int magnitude = bits & 0x7fff;
    // Shifted into a float's place, the exponent is short by 127 − 15, subnormals included.
    float value =
        magnitude >= 0x7c00
            ? Float.intBitsToFloat(0x7f800000 | magnitude << 13)
            : Float.intBitsToFloat(magnitude << 13) * 0x1p112f;
    return bits < 0 ? -value : value;
  }

  private static long integer(PrimitiveField leaf, ByteStream plain) {
    if (leaf.physical() == Type.INT64) {
      return plain.require(Long.BYTES).getLong();
    }
    int value = plain.readInt();
    return leaf.meaning() == Meaning.UNSIGNED ? Integer.toUnsignedLong(value) : value;
  }

  private static Object boxed(PrimitiveField leaf, long value) {
    if (value < 0 && leaf.meaning() == Meaning.UNSIGNED) {
      return new BigInteger(Long.toUnsignedString(value));
    }
    return value;
  }

  private static BigDecimal decimal(PrimitiveField leaf, ByteStream plain) {
    int scale = leaf.type().scale();
    return leaf.holdsBytes()
        ? new BigDecimal(new BigInteger(bytes(leaf, plain)), scale)
        : BigDecimal.valueOf(integer(leaf, plain), scale);
  }

  private static Instant instant(PrimitiveField leaf, ByteStream plain) {
    if (leaf.physical() == Type.INT96) {
      long nanos = plain.require(Long.BYTES).getLong();
      long day = plain.readInt() - JULIAN_DAY_OF_EPOCH;
      return Instant.ofEpochSecond(day * SECONDS_PER_DAY, nanos);
    }
    long ticks = integer(leaf, plain);
    long perSecond = NANOS_PER_SECOND / leaf.nanosPerTick();
    return Instant.ofEpochSecond(
        Math.floorDiv(ticks, perSecond), Math.floorMod(ticks, perSecond) * leaf.nanosPerTick());
  }

  private static String text(PrimitiveField leaf, ByteStream plain) {
    if (leaf.meaning() == Meaning.TIME_OF_DAY) {
      return LocalTime.MIDNIGHT.plusNanos(integer(leaf, plain) * leaf.nanosPerTick()).toString();
    }
    byte[] bytes = bytes(leaf, plain);
    if (leaf.meaning() == Meaning.UUID) {
      ByteBuffer halves = ByteBuffer.wrap(bytes);
      return new UUID(halves.getLong(), halves.getLong()).toString();
    }
    String text = new String(bytes, StandardCharsets.UTF_8);
    // Replacement characters would make different ids equal.
    return text.indexOf('\uFFFD') < 0 || isUtf8(bytes)
        ? text
        : "0x" + HexFormat.of().formatHex(bytes);
  }

  private static boolean isUtf8(byte[] bytes) {
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  private static byte[] bytes(PrimitiveField leaf, ByteStream plain) {
    return plain.readBytes(leaf.hasFixedWidth() ? leaf.width() : plain.readInt());
  }
}
