package org.punctum.core.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedLengthTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "633nm|633e-9",
        "0.139um|0.139e-6",
        "0,139 \u00b5m|0.139e-6",
        "-4 \u03bcm|-4e-6",
        "2.5mm|2.5e-3",
        "30cm|0.3",
        "6.33e-7m|633e-9"
      })
  void readsMetres(String text, double metres) {
    assertThat(TypedLength.metres(text).orElseThrow()).isCloseTo(metres, withinPercentage(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "633", "nm", "5km", "5Mm", "NaNm", "1e999m", "5 nm nm"})
  void refusesWhatIsNoLength(String text) {
    assertThat(TypedLength.metres(text)).isEmpty();
  }
}
