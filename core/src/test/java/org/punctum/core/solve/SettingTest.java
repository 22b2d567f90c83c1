package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.Punctum;
import org.punctum.testkit.SharedFiles;

class SettingTest {
  @Test
  void theJavaApiOffersEverySetting() {
    assertThat(Punctum.class.getMethods())
        .extracting(Method::getName)
        .containsAll(Setting.ALL.stream().map(Setting::javaMethod).toList());
  }

  @Test
  void textAndJavaGiveTheSameSettings() {
    Setting.Values typed = new Setting.Values();
    assertThat(typed.toSettings()).isEqualTo(new Punctum().settings());

    typed.parse(Setting.ESTIMATOR, "SDP");
    typed.parse(Setting.NOISE_LEVEL, "0.5");
    typed.parse(Setting.ANCHOR, "7");

    assertThat(typed.toSettings())
        .isEqualTo(new Punctum().estimator(Estimator.SDP).noiseLevel(0.5).anchor(7).settings());
    assertThat(typed.toSettings().noiseLevel()).isEqualTo(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,90.5,-120", " 0 90.5 -120 ", "0°, 90.5°, −120°", "0;90,5;-120"})
  void phaseStepsAreReadAsPeopleTypeThem(String text) {
    assertThat(Setting.PHASE_STEPS.parser().apply(text).degrees())
        .containsExactly(0.0, 90.5, -120.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      use `estimator ml`         | use --estimator ml         | use estimator(ML)
      use `phase-steps auto`     | use --phase-steps auto     | use phaseSteps()
      give `reference-intensity` | give --reference-intensity | give referenceIntensity()
      see `advise`               | see punctum advise         | see the command advise
      lower `photons`            | lower --photons            | lower the photons option
      the file `a` or $1         | the file `a` or $1         | the file `a` or $1
      """)
  void eachReaderGetsItsOwnSpelling(String message, String options, String java) {
    assertThat(Syntax.OPTIONS.spell(message)).isEqualTo(options);
    assertThat(Syntax.JAVA.spell(message)).isEqualTo(java);
  }

  @Test
  void javaCallersAreToldOfMethods() {
    assertThatThrownBy(() -> new Punctum().noiseLevel(1).settings())
        .hasMessage("noiseLevel() is used only by estimator(SDP). Add it.");
  }

  @Test
  void noMessageAssumesACommandLine() throws IOException {
    Pattern text = Pattern.compile("\"(?:\\\\.|[^\"\\\\\\n])*\"");
    List<String> spelled = new ArrayList<>();
    try (Stream<Path> files = Files.walk(SharedFiles.checkout().resolve("core/src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        text.matcher(Files.readString(file))
            .results()
            .map(MatchResult::group)
            .forEach(spelled::add);
      }
    }

    assertThat(spelled)
        .hasSizeGreaterThan(100)
        .noneMatch(Pattern.compile("--[a-z]|punctum [a-z]").asPredicate())
        .filteredOn(literal -> literal.matches(".*`[a-z-]+( \\w+)?`.*"))
        .noneMatch(literal -> Syntax.OPTIONS.spell(literal).matches(".*`[a-z-]+( \\w+)?`.*"));
  }
}
