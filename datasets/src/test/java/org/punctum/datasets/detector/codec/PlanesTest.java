package org.punctum.datasets.detector.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Undoes shuffles that are made straight from their definitions. */
class PlanesTest {
  private static final int MARGIN = 3;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 8, 16})
  void bitsComeBackFromBlocksOfAnyLength(int size) {
    Random random = new Random(size);
    for (int trial = 0; trial < 30; trial++) {
      int elements = 8 * (1 + random.nextInt(trial < 25 ? 200 : 24_000 / size));
      int block = (random.nextBoolean() ? 64 : 8) * (1 + random.nextInt(300));
      byte[] expected = framed(elements * size, random);
      byte[] out = new byte[expected.length];
      BitPlanes planes = new BitPlanes(size, elements, out, MARGIN);
      for (int done = 0; done < elements; done += block) {
        int count = Math.min(block, elements - done);
        planes.add(bitPlanes(expected, MARGIN + done * size, count, size), count);
      }
      planes.flush();
      assertThat(Arrays.mismatch(out, expected)).as("%s by %s", elements, block).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 8})
  void bytesComeBackWithWhatIsLeftOver(int size) {
    Random random = new Random(size);
    for (int length = 0; length < 100; length++) {
      byte[] expected = framed(length, random);
      byte[] planes = Arrays.copyOfRange(expected, MARGIN, MARGIN + length);
      int elements = length / size;
      for (int i = 0; i < elements * size; i++) {
        planes[i % size * elements + i / size] = expected[MARGIN + i];
      }
      byte[] out = new byte[expected.length];
      BytePlanes.undo(planes, length, size, out, MARGIN);
      assertThat(out).isEqualTo(expected);
    }
  }

  /** Random bytes between zeros, which show a write out of place. */
  private static byte[] framed(int length, Random random) {
    byte[] bytes = new byte[length + 2 * MARGIN];
    random.nextBytes(bytes);
    Arrays.fill(bytes, 0, MARGIN, (byte) 0);
    Arrays.fill(bytes, MARGIN + length, bytes.length, (byte) 0);
    return bytes;
  }

  private static byte[] bitPlanes(byte[] data, int from, int elements, int size) {
    BitSet planes = new BitSet();
    BitSet.valueOf(Arrays.copyOfRange(data, from, from + elements * size)).stream()
        .forEach(bit -> planes.set(bit % (8 * size) * elements + bit / (8 * size)));
    return Arrays.copyOf(planes.toByteArray(), elements * size);
  }
}
