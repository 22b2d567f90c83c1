package org.punctum.datasets.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * Encodes scalars as PLAIN, and keeps the range of integers and strings so that query engines skip
 * row groups by their keys. Any type takes the values of a narrower one, and numbers take text.
 */
final class ScalarEncoder {
  private static final int LONGEST_BOUND = 1024;

  private final ColumnType type;
  private final OutputBuffer out;
  private long nulls;
  private long least = Long.MAX_VALUE;
  private long greatest = Long.MIN_VALUE;
  private byte @Nullable [] firstText;
  private byte[] lastText = {};
  private int pendingBits;
  private int pendingBooleans;

  ScalarEncoder(ColumnType type, OutputBuffer out) {
    this.type = type;
    this.out = out;
  }

  void add(@Nullable Object value) {
    if (value == null) {
      nulls++;
      return;
    }
    switch (type.kind()) {
      case BOOLEAN -> addBoolean((Boolean) value);
      case INTEGER -> addInteger(value);
      case FLOAT -> out.room(Float.BYTES).putFloat(number(value).floatValue());
      case DOUBLE -> out.room(Double.BYTES).putDouble(number(value).doubleValue());
      case DECIMAL -> addDecimal(new BigDecimal(value.toString()));
      case STRING -> addText(ScalarCursor.text(value).getBytes(StandardCharsets.UTF_8));
      case DATE -> out.room(Integer.BYTES).putInt((int) ((LocalDate) value).toEpochDay());
      case TIMESTAMP -> addInstant((Instant) value);
      case LOCAL_TIMESTAMP -> addInstant(((LocalDateTime) value).toInstant(ZoneOffset.UTC));
      case NESTED -> throw new IllegalArgumentException("a nested column cannot be written");
    }
  }

  void endPage() {
    if (pendingBooleans > 0) {
      out.room(1).put((byte) pendingBits);
      pendingBits = 0;
      pendingBooleans = 0;
    }
  }

  Statistics statistics() {
    Statistics statistics = new Statistics().setNull_count(nulls);
    if (least <= greatest) {
      statistics.setMin_value(bound(least)).setMax_value(bound(greatest));
    } else if (firstText != null && Math.max(firstText.length, lastText.length) <= LONGEST_BOUND) {
      statistics.setMin_value(firstText).setMax_value(lastText);
    }
    return statistics;
  }

  void reset() {
    nulls = 0;
    least = Long.MAX_VALUE;
    greatest = Long.MIN_VALUE;
    firstText = null;
    lastText = new byte[0];
  }

  private void addBoolean(boolean value) {
    pendingBits |= (value ? 1 : 0) << pendingBooleans++;
    if (pendingBooleans == Byte.SIZE) {
      endPage();
    }
  }

  private void addInteger(Object value) {
    long integer = (value instanceof Number n ? n : new BigInteger(value.toString())).longValue();
    if (type.equals(ColumnType.INT)) {
      out.room(Integer.BYTES).putInt(Math.toIntExact(integer));
    } else {
      out.room(Long.BYTES).putLong(integer);
    }
    least = Math.min(least, ordered(integer));
    greatest = Math.max(greatest, ordered(integer));
  }

  /** Maps unsigned order to signed order, and back. */
  private long ordered(long integer) {
    return type.equals(ColumnType.UNSIGNED_LONG) ? integer ^ Long.MIN_VALUE : integer;
  }

  private byte[] bound(long integer) {
    byte[] bytes = new byte[Long.BYTES];
    Buffers.wrap(bytes).putLong(ordered(integer));
    return type.equals(ColumnType.INT) ? Arrays.copyOf(bytes, Integer.BYTES) : bytes;
  }

  private void addText(byte[] text) {
    out.room(Integer.BYTES).putInt(text.length);
    out.put(text);
    if (firstText == null || Arrays.compareUnsigned(text, firstText) < 0) {
      firstText = text;
    }
    if (Arrays.compareUnsigned(text, lastText) > 0) {
      lastText = text;
    }
  }

  private void addDecimal(BigDecimal value) {
    byte[] digits = value.setScale(type.scale()).unscaledValue().toByteArray();
    byte[] padded = new byte[SchemaWriter.decimalWidth(type)];
    Arrays.fill(padded, (byte) (value.signum() < 0 ? -1 : 0));
    ByteBuffer.wrap(padded).put(padded.length - digits.length, digits);
    out.put(padded);
  }

  /** In microseconds, the finest unit that Spark reads. */
  private void addInstant(Instant time) {
    out.room(Long.BYTES).putLong(time.getEpochSecond() * 1_000_000 + time.getNano() / 1000);
  }

  private static Number number(Object value) {
    return value instanceof Number number ? number : Double.valueOf(value.toString());
  }
}
