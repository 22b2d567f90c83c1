package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.punctum.core.signal.Samples;

/**
 * Collects a column's bytes in pooled buffers, from which they are written without another copy.
 */
final class OutputBuffer {
  /** Key columns seldom outgrow this, and so borrow nothing. */
  private final ByteBuffer first = Buffers.allocate(8 << 10);

  private final List<ByteBuffer> borrowed = new ArrayList<>();
  private List<ByteBuffer> pieces = new ArrayList<>();
  private ByteBuffer current = first;
  private int pieceStart;
  private long pieceBytes;

  /** Returns a buffer with room for one value of a few bytes. */
  ByteBuffer room(int bytes) {
    if (current.remaining() < bytes) {
      endPiece();
      current = Buffers.borrow();
      borrowed.add(current);
      pieceStart = 0;
    }
    return current;
  }

  void put(byte[] bytes) {
    for (int done = 0; done < bytes.length; ) {
      int count = Math.min(bytes.length - done, room(1).remaining());
      current.put(bytes, done, count);
      done += count;
    }
  }

  /** Appends numbers as floats or doubles, whichever are {@code width} bytes wide. */
  void put(Samples samples, int from, int count, int width) {
    for (int done = 0; done < count; ) {
      int batch = Math.min(count - done, room(width).remaining() / width);
      int end = current.position() + batch * width;
      if (width == Float.BYTES && samples instanceof Samples.Floats floats) {
        current.asFloatBuffer().put(floats.array(), from + done, batch);
      } else if (width == Double.BYTES && samples instanceof Samples.Doubles doubles) {
        current.asDoubleBuffer().put(doubles.array(), from + done, batch);
      } else {
        convert(samples, from + done, batch, width);
      }
      current.position(end);
      done += batch;
    }
  }

  /** Returns how many bytes {@link #take} would give. */
  long untakenBytes() {
    return pieceBytes + current.position() - pieceStart;
  }

  /** Returns views of what was appended since the last call. They are valid until the reset. */
  List<ByteBuffer> take() {
    endPiece();
    List<ByteBuffer> taken = pieces;
    pieces = new ArrayList<>();
    pieceBytes = 0;
    return taken;
  }

  void reset() {
    borrowed.forEach(Buffers::giveBack);
    borrowed.clear();
    pieces.clear();
    current = first.clear();
    pieceStart = 0;
    pieceBytes = 0;
  }

  private void convert(Samples samples, int from, int count, int width) {
    for (int i = from; i < from + count; i++) {
      if (width == Float.BYTES) {
        current.putFloat((float) samples.get(i));
      } else {
        current.putDouble(samples.get(i));
      }
    }
  }

  private void endPiece() {
    pieces.add(current.slice(pieceStart, current.position() - pieceStart));
    pieceBytes += current.position() - pieceStart;
    pieceStart = current.position();
  }
}
