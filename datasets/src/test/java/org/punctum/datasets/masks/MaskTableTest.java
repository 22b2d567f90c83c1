package org.punctum.datasets.masks;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.MaskSet;
import org.punctum.datasets.text.TypedText;

class MaskTableTest {
  private static final String ROWS = "1,0,0,0\n0,0,1,0\n0.5,0,0.5,0\n0.5,0,0,-0.5\n";
  private static final String PLAIN = "a0_re,a0_im,a1_re,a1_im\n" + ROWS;
  private static final double[] COEFFICIENTS = {
    1, 0, 0, 0, 0, 0, 1, 0, .5, 0, .5, 0, .5, 0, 0, -.5
  };

  static Stream<String> spellings() {
    String semicolons = PLAIN.replace(',', ';').replace('.', ',');
    return Stream.of(
        PLAIN,
        ROWS,
        "a0_abs,a0_arg,a1_abs,a1_arg\n-,rad,-,rad\n1,0,0,0\n0,0,1,0\n.5,0,.5,0\n.5,0,.5,-1.570796326794896619",
        "Masks of 3 May, as measured\n\n" + ROWS,
        ROWS.replace(',', ' ').replace('.', ','),
        "Masks;;;\n;;;\n" + semicolons,
        PLAIN.replace(',', '\t').replace('-', '−'),
        TypedText.decode(semicolons.replace("\n", "\r\n").getBytes(UTF_16), "masks.csv").text(),
        "Im a1,Mask,Re a0,Im a0,Re a1,note\n-.5,4,.5,0,0,last\n0,1,1,0,0\n0,2,0,0,1\n0,3,.5,0,.5\n",
        "0 1 0 0 0\n1 0 0 1 0\n2 .5 0 .5 0\n3 .5 0 0 -.5\n",
        "a0 amplitude;a0 phase (Grad);a1 amplitude;a1 phase (°)\n1;0;0;0\n0;0;1;0\n,5;0;,5;0\n,5;0;,5;-90",
        "a0_abs,a0_arg,a1_abs,a1_arg [rad]\n1,0,0,0\n0,0,1,0\n.5,0,.5,0\n.5,0,.5,-1.57079632679489662");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void allSpellingsGiveTheSameMasks(String text) {
    double[] read =
        MaskTable.parse(text, "masks.csv").masks().stream()
            .flatMap(
                mask -> Stream.of(mask.a0().re(), mask.a0().im(), mask.a1().re(), mask.a1().im()))
            .mapToDouble(Double::doubleValue)
            .toArray();
    assertThat(read).containsExactly(COEFFICIENTS, within(1e-15));
  }

  @Test
  void whatIsWrittenIsReadBackExactly() {
    assertThat(MaskTable.parse(MaskTable.format(MaskSet.paper()), "masks.csv").masks())
        .isEqualTo(MaskSet.paper().masks());
  }

  @Test
  void mistakesAreNamed() {
    assertRefused("", "masks.csv has no masks");
    assertRefused(PLAIN.replace("-0.5", "half"), "line 5: a1_im is \"half\"");
    assertRefused("1,O,0,0\n" + ROWS, "line 1: a0_im is \"O\"");
    assertRefused("re0,re1,im0,im1\n" + ROWS, "line 1: these headings are unknown");
    assertRefused(ROWS + "1,2,3\n", "line 5: this row has 3 cells");
    assertRefused(PLAIN.replace("0.5", "0,5"), "line 4: this row has more cells than");
    assertRefused(PLAIN.replace("1,0,0,0\n", ""), "masks are needed, not 3");
    assertRefused("1 1 0 0 0\n1 0 0 1 0\n", "line 2: mask 1 is listed twice");
    assertRefused("1 1 0 0 0\n3 0 0 1 0\n", "has no mask 2");
    assertRefused(PLAIN.replace("0,-0.5", "0.5,0"), "condition number is infinite");
    assertRefused(PLAIN.replace("0,-0.5", "0.5,0.001"), "condition number is 2288");
  }

  @Test
  void damagedTablesAreReadOrRefusedCleanly() {
    SplittableRandom random = new SplittableRandom(1);
    String alphabet = ",;. \t\n\"-e09#";
    int refused = 0;
    for (int round = 0; round < 2000; round++) {
      char[] text = (round % 2 == 0 ? PLAIN : ROWS).toCharArray();
      for (int i = 0; i <= round % 4; i++) {
        text[random.nextInt(text.length)] = alphabet.charAt(random.nextInt(alphabet.length()));
      }
      try {
        assertThat(MaskTable.parse(new String(text), "masks.csv").count()).isEqualTo(4);
      } catch (PunctumException e) {
        assertThat(e).hasMessageStartingWith("masks.csv");
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 1990);
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> MaskTable.parse(text, "masks.csv"))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining(message);
  }
}
