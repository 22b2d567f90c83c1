package org.punctum.job.catalog;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.datasets.table.Columns;
import org.punctum.job.source.FileKeys;
import org.punctum.job.source.FrameIndex;

/**
 * One signal of a source: the addresses of its rows, and its shape.
 *
 * @param problem why the signal is rejected unread, if it is; then it has no masks and one pixel
 * @param fileKeys the {@link FileKeys} of the files that hold its rows
 * @param fingerprint changes when its values may have changed
 */
public record SignalEntry(
    SignalKeys keys,
    long height,
    long width,
    int masks,
    @Nullable String problem,
    String fileKeys,
    long fingerprint)
    implements Serializable {
  /** Frames up to this size are assembled in any case, which finds exactly what they lack. */
  private static final long HARMLESS_VALUES = 1 << 20;

  static SignalEntry of(SignalKeys keys, FrameIndex index, MaskNumbering numbering, Setup setup) {
    String fileKeys = index.fileKeys(keys.spans());
    long fingerprint = index.fingerprint(keys.spans());
    try {
      checkKeys(keys);
      int masks = numbering.check(keys);
      Shape shape = checkedShape(keys, index, masks, setup);
      return new SignalEntry(
          keys, shape.height(), shape.width(), masks, null, fileKeys, fingerprint);
    } catch (Rejection rejection) {
      return new SignalEntry(keys, 1, 1, 0, rejection.getMessage(), fileKeys, fingerprint);
    }
  }

  public String id() {
    return keys.id();
  }

  public Shape shape() {
    return new Shape(height, width);
  }

  /** Returns about how many intensities it has. */
  public long values() {
    return height * width * masks;
  }

  public List<RowSpan> spans() {
    return keys.spans();
  }

  public SignalLabel label() {
    return new SignalLabel(id(), shape(), masks, fingerprint, fileKeys, keys.carried());
  }

  public SignalEntry rejected(String reason) {
    return new SignalEntry(keys, 1, 1, 0, reason, fileKeys, fingerprint);
  }

  private static void checkKeys(SignalKeys keys) {
    if (keys.id().equals(Columns.MISSING_ID)) {
      throw new Rejection("some rows have a null signal_id; give each row its signal's id");
    }
    if (keys.problem() != null) {
      throw new Rejection(keys.problem());
    }
  }

  /** Refuses a size that the rows cannot fill, before anything of that size is allocated. */
  private static Shape checkedShape(SignalKeys keys, FrameIndex index, int masks, Setup setup) {
    Shape shape = keys.statedShape();
    if (shape == null && keys.unshapedLength() == 0) {
      throw new Rejection("its rows hold no intensities");
    }
    if (shape == null) {
      shape = Geometry.shapeOfLine(setup, keys.unshapedLength());
    }
    long blocks = Geometry.of(setup, shape).blocks();
    if (keys.lastOffset() > blocks) {
      throw new Rejection(
          "a row starts at offset " + keys.lastOffset() + ", outside the shape " + shape);
    }
    long available =
        keys.spans().stream()
            .map(RowSpan::group)
            .distinct()
            .mapToLong(group -> index.groups().get(group).values())
            .sum();
    if (blocks * masks > Math.max(available, HARMLESS_VALUES)) {
      throw new Rejection(
          "the shape "
              + shape
              + " needs "
              + blocks * masks
              + " values, more than its rows hold: rows are missing, or a shape or offset is wrong");
    }
    return shape;
  }

  /** What the result stores about a signal besides its pixels and its quality. */
  public record SignalLabel(
      String id,
      Shape shape,
      int masks,
      long fingerprint,
      String fileKeys,
      List<@Nullable Object> carried)
      implements Serializable {}
}
