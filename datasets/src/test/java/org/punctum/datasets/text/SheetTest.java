package org.punctum.datasets.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.PunctumException;

class SheetTest {
  private static Sheet parse(String text) {
    String decoded = TypedText.decode(text.getBytes(UTF_8), "t.csv").text();
    return Sheet.parse(decoded, "t.csv", row -> row.column("exposure") > 0).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file,exposure\na b.tif,-1.5",
        "\uFEFFsep=;\r\nRun 7, day 2\r\n;;\r\nFILE;Exposure (s);\r\n\r\na b.tif;-1,5;\r\n",
        "file\texposure\r# a remark\r a b.tif\u00A0\t−15e-1\r",
        "file, exposure\n\"a b.tif\", \"-1,5\"\n   \n",
        "file\u00A0exposure\n\"a\u202Fb.tif\"\u00A0\u00A0-1,5\n",
        "file,exposure\n\u00A0\"a\u00A0b.tif\",\u00A0\"-1,5\"",
        "file       exposure\n\"a b.tif\"  -1,5\n"
      })
  void readsEverySpellingOfOneTable(String text) {
    Sheet sheet = parse(text);
    assertThat(sheet.body()).hasSize(1);
    assertThat(sheet.body().get(0).text(sheet.header().column("file"))).isEqualTo("a b.tif");
    assertThat(sheet.body().get(0).number(1, "exposure")).isEqualTo(-1.5);
  }

  @Test
  void namesTheLineAndValueOfABadNumber() {
    Sheet.Row row = parse("title\n\nfile;exposure\n\na;1.234,5\n").body().get(0);
    assertThatThrownBy(() -> row.number(1, "the exposure"))
        .hasMessage("t.csv, line 5: the exposure is \"1.234,5\", where a number is needed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "cp1252"})
  void decodes(String charset) {
    byte[] bytes = "größe,µ\r\n".getBytes(Charset.forName(charset));
    assertThat(TypedText.decode(bytes, "t").text()).isEqualTo("größe,µ\n");
  }

  @Test
  void offersEveryCodePageThatFits() {
    byte[] bytes = "кадр".getBytes(Charset.forName("windows-1251"));
    assertThat(TypedText.decode(bytes, "t").readings()).contains("кадр");
  }

  @Test
  void randomBytesGiveATableOrAMessage() {
    Random random = new Random(1);
    byte[] alphabet = "a1,;\t \"\n\r#é\0".getBytes(UTF_8);
    for (int trial = 0; trial < 3000; trial++) {
      byte[] bytes = new byte[random.nextInt(24)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = alphabet[random.nextInt(alphabet.length)];
      }
      try {
        Sheet.parse(TypedText.decode(bytes, "t").text(), "t", row -> row.cells().size() > 1)
            .ifPresent(sheet -> assertThat(sheet.rows()).noneMatch(row -> row.cells().isEmpty()));
      } catch (PunctumException e) {
        assertThat(e).hasMessageStartingWith("t");
      }
    }
  }
}
