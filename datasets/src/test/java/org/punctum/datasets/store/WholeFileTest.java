package org.punctum.datasets.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeFileTest {
  @TempDir Path folder;

  @Test
  void aFailedWriteKeepsTheOldFileAndLeavesNothingElse() {
    Path file = folder.resolve("new: 100% [a]/file");
    write(file, out -> out.write('a'));
    WholeFile.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> write(file, failing)).hasMessageContainingAll(file + ":", "No space");
    assertThat(file).hasContent("a");
    assertThat(file.getParent().toFile().list()).containsExactly("file");
  }

  @Test
  void aLinkIsReplacedAndNotWrittenThrough() throws IOException {
    Path target = Files.writeString(folder.resolve("target"), "kept");
    Path link = Files.createSymbolicLink(folder.resolve("link"), target);
    write(link, out -> out.write('b'));
    assertThat(link).hasContent("b");
    assertThat(target).hasContent("kept");
  }

  @Test
  void aFolderIsNeverReplaced() {
    assertThatThrownBy(() -> write(folder, out -> {})).hasMessageContaining("is a folder");
  }

  private static void write(Path file, WholeFile.Content content) {
    WholeFile.write(new Configuration(), new org.apache.hadoop.fs.Path(file.toUri()), content);
  }
}
