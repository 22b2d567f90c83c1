package org.punctum.datasets.detector.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.DataFormatException;
import java.util.zip.DeflaterInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A platform without libdeflate must read, and refuse, the same blocks. */
class ZlibTest {
  private static final byte[] PLAIN = new byte[5000];

  static {
    Random random = new Random(1);
    for (int i = 0; i < PLAIN.length; i++) {
      PLAIN[i] = (byte) random.nextInt(5);
    }
  }

  interface Inflate {
    int apply(byte[] in, int from, int length, byte[] out, int to, int room)
        throws DataFormatException;
  }

  static Stream<Inflate> inflaters() {
    return Stream.of(Zlib::inflate, Zlib::inflateWithJdk);
  }

  @ParameterizedTest
  @MethodSource("inflaters")
  void readsABlockAmongOtherBytes(Inflate inflate) throws Exception {
    byte[] block = deflated();
    byte[] padded = new byte[block.length + 9];
    System.arraycopy(block, 0, padded, 4, block.length);
    for (int room : new int[] {PLAIN.length, PLAIN.length + 50}) {
      byte[] out = new byte[7 + room];
      assertThat(inflate.apply(padded, 4, block.length + 5, out, 7, room)).isEqualTo(PLAIN.length);
      assertThat(Arrays.copyOfRange(out, 7, 7 + PLAIN.length)).isEqualTo(PLAIN);
    }
  }

  @ParameterizedTest
  @MethodSource("inflaters")
  void refusesABlockThatIsLongShortOrChanged(Inflate inflate) throws IOException {
    byte[] block = deflated();
    byte[] out = new byte[PLAIN.length];
    assertThatThrownBy(() -> inflate.apply(block, 0, block.length, out, 0, out.length - 1))
        .hasMessage("the block is too long");
    assertThatThrownBy(() -> inflate.apply(block, 0, block.length - 1, out, 0, out.length))
        .hasMessage("the block is cut short");
    block[block.length - 1] ^= 1;
    assertThatThrownBy(() -> inflate.apply(block, 0, block.length, out, 0, out.length))
        .isInstanceOf(DataFormatException.class);
  }

  private static byte[] deflated() throws IOException {
    return new DeflaterInputStream(new ByteArrayInputStream(PLAIN)).readAllBytes();
  }
}
