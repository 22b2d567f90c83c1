package org.punctum.datasets.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FilterFileSystem;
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

  @Test
  void aLosingAttemptThatIsKilledAtAnyRenameLeavesTheWinnersFile() throws IOException {
    Configuration conf = new Configuration();
    conf.set("fs.file.impl", NoReplacing.class.getName());
    conf.setBoolean("fs.file.impl.disable.cache", true);
    Path file = folder.resolve("file");
    var path = new org.apache.hadoop.fs.Path(file.toUri());
    var draft =
        new org.apache.hadoop.fs.Path(Files.writeString(folder.resolve("draft"), "a").toUri());
    assertThat(WholeFile.mustMakeWay(conf, path)).isTrue();
    WholeFile.writeInTask(conf, path, out -> out.write('a'));

    WholeFile.writeInTask(conf, path, out -> out.write('a'));
    conf.setBoolean(NoReplacing.KILLED, true);
    assertThatThrownBy(() -> WholeFile.writeInTask(conf, path, out -> out.write('a')))
        .hasMessage("killed");
    assertThatThrownBy(() -> WholeFile.moveInTask(conf, draft, path)).hasMessage("killed");

    assertThat(file).hasContent("a");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("file", "draft");
  }

  /** Like HDFS, it renames only to a free name. */
  public static final class NoReplacing extends FilterFileSystem {
    static final String KILLED = "punctum.test.killed";

    public NoReplacing() {
      super(new LocalDisk());
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (getConf().getBoolean(KILLED, false)) {
        throw new IllegalStateException("killed");
      }
      return !exists(to) && super.rename(from, to);
    }
  }

  private static void write(Path file, WholeFile.Content content) {
    WholeFile.write(new Configuration(), new org.apache.hadoop.fs.Path(file.toUri()), content);
  }
}
