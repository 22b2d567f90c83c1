package org.punctum.datasets.detector.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;

/**
 * HDF5's szip filter, which is the adaptive Rice code of CCSDS 121.0. Each line of samples is coded
 * by itself in whole blocks. Wide elements are first split into planes of bytes.
 */
public final class Szip {
  private static final int BIG_ENDIAN = 16;
  private static final int PREDICTED = 32;
  private static final int MAX_BLOCK = 64;
  private static final int MAX_LINE = 1 << 16;

  /** A run of zero blocks ends with its segment at the latest, and this count says that it does. */
  private static final int REST_OF_SEGMENT = 5;

  private static final int SEGMENT_BLOCKS = 64;

  private final BitReader in;
  private final boolean predicted;
  private final int block;
  private final int sampleBits;
  private final int optionBits;
  private final long[] line;

  private Szip(BitReader in, boolean predicted, int block, int sampleBits, int lineLength) {
    this.in = in;
    this.predicted = predicted;
    this.block = block;
    this.sampleBits = sampleBits;
    optionBits = sampleBits > 16 ? 5 : sampleBits > 8 ? 4 : 3;
    line = new long[(lineLength + block - 1) / block * block];
  }

  /** Takes the filter's parameters: options, samples a block, bits a sample and samples a line. */
  public static void decode(Bytes input, Bytes output, long room, int[] parameters) {
    int options = parameters[0];
    int block = parameters[1];
    int bits = parameters[2];
    int lineLength = parameters[3];
    boolean inPlanes = bits == Integer.SIZE || bits == Long.SIZE;
    FileFault.check(
        block > 0 && block <= MAX_BLOCK && lineLength > 0 && lineLength <= MAX_LINE,
        "its szip blocks have an impossible size");
    FileFault.check(inPlanes || (bits > 0 && bits < Integer.SIZE), "its szip samples are too wide");
    ByteBuffer in = input.buffer().order(ByteOrder.LITTLE_ENDIAN);
    int total = in.getInt();
    FileFault.check(total <= room, "an szip chunk has the wrong size");
    Bytes samples = inPlanes ? new Bytes() : output;
    int sampleBits = inPlanes ? Byte.SIZE : bits;
    new Szip(new BitReader(in), (options & PREDICTED) != 0, block, sampleBits, lineLength)
        .fill(samples, total, lineLength, (options & BIG_ENDIAN) != 0);
    if (inPlanes) {
      BytePlanes.undo(samples.array(), total, bits / Byte.SIZE, output.resize(total), 0);
    }
  }

  private void fill(Bytes out, int total, int lineLength, boolean bigEndian) {
    int size = sampleBits > 16 ? 4 : sampleBits > 8 ? 2 : 1;
    FileFault.check(total % size == 0, "an szip chunk has the wrong size");
    out.resize(total);
    for (int at = 0; at < total; ) {
      int count = Math.min(lineLength, (total - at) / size);
      readLine(count);
      for (int i = 0; i < count; i++, at += size) {
        out.put(at, line[i], size, bigEndian);
      }
    }
  }

  private void readLine(int count) {
    for (int at = 0; at < count; ) {
      at = readBlock(at);
    }
    long largest = (1L << sampleBits) - 1;
    for (int i = 1; predicted && i < count; i++) {
      line[i] = unfold(line[i], line[i - 1], largest);
    }
  }

  /** Reads one block, or a run of blocks of zeros, and returns where it ends. */
  private int readBlock(int start) {
    int option = (int) in.read(optionBits);
    boolean paired = option == 0 && in.read(1) == 1;
    int from = start;
    if (predicted && start == 0) {
      line[from++] = in.read(sampleBits);
    }
    int end = start + block;
    if (paired) {
      readPairs(from, end);
    } else if (option == 0) {
      end = start + block * zeroBlocks(start / block);
      Arrays.fill(line, from, end, 0);
    } else if (option == (1 << optionBits) - 1) {
      for (int i = from; i < end; i++) {
        line[i] = in.read(sampleBits);
      }
    } else {
      readSplit(from, end, option - 1);
    }
    return end;
  }

  private int zeroBlocks(int done) {
    int count = Math.toIntExact(in.readUnary() + 1);
    if (count == REST_OF_SEGMENT) {
      return Math.min(line.length / block - done, SEGMENT_BLOCKS - done % SEGMENT_BLOCKS);
    }
    return Math.min(line.length, count > REST_OF_SEGMENT ? count - 1 : count);
  }

  /** Two small samples share one code, which counts along the diagonals of their grid. */
  private void readPairs(int from, int end) {
    for (int second = from | 1; second < end; second += 2) {
      long code = in.readUnary();
      long sum = 0;
      while (code > sum) {
        code -= ++sum;
      }
      if (second > from) {
        line[second - 1] = sum - code;
      }
      line[second] = code;
    }
  }

  /** The high bits of all the samples come first, in unary, and then their low bits. */
  private void readSplit(int from, int end, int lowBits) {
    for (int i = from; i < end; i++) {
      line[i] = in.readUnary() << lowBits;
    }
    for (int i = from; i < end; i++) {
      line[i] |= in.read(lowBits);
    }
  }

  /** Codes stand for steps of 0, −1, 1, −2 and so on, and go on one way once the other is full. */
  private static long unfold(long code, long previous, long largest) {
    if (code <= 2 * Math.min(previous, largest - previous)) {
      return previous + (code % 2 == 0 ? code / 2 : -(code + 1) / 2);
    }
    return previous <= largest - previous ? code : largest - code;
  }
}
