package org.punctum.datasets.intensity;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.Shape;

/**
 * What the key columns say of one signal, and where its rows lie. Rows are added one at a time, and
 * the keys from different row groups merge in any order.
 */
public final class SignalKeys implements Externalizable {
  private static final long serialVersionUID = 1L;

  /** Past so many spans in one row group, one mixed span stands for them all. */
  private static final int MOST_SPANS = 64;

  private String id = "";
  private final List<RowSpan> spans = new ArrayList<>(1);
  private final List<@Nullable Object> carried = new ArrayList<>(0);
  private BitSet masks = new BitSet();
  private @Nullable Shape shape;
  private @Nullable String problem;
  private long lastOffset;
  private long end;

  /** For deserialization only. */
  public SignalKeys() {}

  public SignalKeys(String id) {
    this.id = id;
  }

  /** Adds a row of a table. All rows must come from one row group, in ascending order. */
  public void add(IntensityRows rows, int group, long row, List<String> carriedColumns) {
    for (int column = 0; column < carriedColumns.size(); column++) {
      Object value = rows.carried(carriedColumns.get(column), row);
      if (spans.isEmpty()) {
        carried.add(value);
      } else {
        keepIfConstant(column, value);
      }
    }
    addAddress(group, row);
    try {
      addMask(rows.mask(row));
      long offset = rows.offset(row);
      lastOffset = Math.max(lastOffset, offset);
      Shape stated = rows.shape(row);
      if (stated == null) {
        long length = rows.length(row);
        end = length == 0 ? end : Math.max(end, offset + length);
      } else {
        addShape(stated);
      }
    } catch (Rejection wrong) {
      addProblem(wrong.getMessage());
    }
  }

  /** Adds a row that holds one whole frame. The same rule of order applies. */
  public void addFrame(int group, long row, int mask, Shape frameShape) {
    addAddress(group, row);
    addMask(mask);
    addShape(frameShape);
  }

  /** Adds the keys of other rows of the same signal, and returns this. */
  public SignalKeys merge(SignalKeys other) {
    for (int column = 0; column < carried.size(); column++) {
      keepIfConstant(column, other.carried.get(column));
    }
    spans.addAll(other.spans);
    masks.or(other.masks);
    lastOffset = Math.max(lastOffset, other.lastOffset);
    end = Math.max(end, other.end);
    if (other.shape != null) {
      addShape(other.shape);
    }
    if (other.problem != null) {
      addProblem(other.problem);
    }
    return this;
  }

  public String id() {
    return id;
  }

  /** Returns the addresses of the rows, in the table's order. */
  public List<RowSpan> spans() {
    spans.sort(RowSpan.IN_TABLE_ORDER);
    return spans;
  }

  /** Returns the other columns' values, with null for those that vary within the signal. */
  public List<@Nullable Object> carried() {
    return Collections.unmodifiableList(carried);
  }

  public boolean hasMask(int number) {
    return masks.get(number);
  }

  /** Returns -1 if no row has a usable mask number. */
  public int highestMask() {
    return masks.length() - 1;
  }

  /** Returns the shape that the rows state, if any does. */
  public @Nullable Shape statedShape() {
    return shape;
  }

  /** Returns why the keys alone reject the signal, if they do. */
  public @Nullable String problem() {
    return problem;
  }

  public long lastOffset() {
    return lastOffset;
  }

  /** Returns where the furthest of the rows that state no shape ends. */
  public long unshapedLength() {
    return end;
  }

  private void keepIfConstant(int column, @Nullable Object value) {
    if (!Objects.equals(carried.get(column), value)) {
      carried.set(column, null);
    }
  }

  private void addAddress(int group, long row) {
    RowSpan last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    if (last != null && (last.mixed() || last.end() == row)) {
      spans.set(spans.size() - 1, new RowSpan(group, last.first(), row + 1, last.mixed()));
    } else if (spans.size() < MOST_SPANS) {
      spans.add(new RowSpan(group, row, row + 1, false));
    } else {
      RowSpan all = new RowSpan(group, spans.get(0).first(), row + 1, true);
      spans.clear();
      spans.add(all);
    }
  }

  private void addMask(long number) {
    if (number < 0 || number > MaskSet.MAX_COUNT) {
      throw new Rejection("a row has the mask number " + number + "; masks count from 1 or from 0");
    }
    masks.set((int) number);
  }

  private void addShape(Shape stated) {
    if (shape == null) {
      shape = stated;
    } else if (!shape.equals(stated)) {
      addProblem("its rows disagree on the shape: " + shape + " and " + stated);
    }
  }

  private void addProblem(String found) {
    if (problem == null) {
      problem = found;
    }
  }

  // Written by hand because default serialization of these few fields takes longer than
  // reconstructing a small signal.
  @Override
  public void writeExternal(ObjectOutput out) throws IOException {
    out.writeObject(id);
    out.writeObject(problem);
    out.writeLong(shape == null ? 0 : shape.height());
    out.writeLong(shape == null ? 0 : shape.width());
    out.writeLong(lastOffset);
    out.writeLong(end);
    byte[] maskBits = masks.toByteArray();
    out.writeByte(maskBits.length);
    out.write(maskBits);
    out.writeInt(spans.size());
    for (RowSpan span : spans) {
      out.writeInt(span.group());
      out.writeLong(span.first());
      out.writeLong(span.end());
      out.writeBoolean(span.mixed());
    }
    out.writeInt(carried.size());
    for (Object value : carried) {
      out.writeObject(value);
    }
  }

  @Override
  public void readExternal(ObjectInput in) throws IOException, ClassNotFoundException {
    id = (String) in.readObject();
    problem = (String) in.readObject();
    long height = in.readLong();
    long width = in.readLong();
    shape = height == 0 ? null : new Shape(height, width);
    lastOffset = in.readLong();
    end = in.readLong();
    byte[] maskBits = new byte[in.readByte()];
    in.readFully(maskBits);
    masks = BitSet.valueOf(maskBits);
    for (int left = in.readInt(); left > 0; left--) {
      spans.add(new RowSpan(in.readInt(), in.readLong(), in.readLong(), in.readBoolean()));
    }
    for (int left = in.readInt(); left > 0; left--) {
      carried.add(in.readObject());
    }
  }
}
