package org.punctum.datasets.detector.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.datasets.detector.DetectorFile;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.testkit.Python;

/** Finds the files that libhdf5 finds. Every data file holds a number of its own. */
class LinkSearchTest {
  private static final Configuration CONF = new Configuration();

  @TempDir static java.nio.file.Path folder;
  private static Map<String, String> byLibhdf5;

  @BeforeAll
  static void writeAndAskLibhdf5() throws Exception {
    byLibhdf5 =
        Python.run(
                """
                import os, shutil, sys, h5py, numpy as np
                os.chdir(sys.argv[1])
                for name in 'run/scan', 'run/masters', 'view', 'both', 'empty': os.makedirs(name)
                for number, name in enumerate(['run/data.h5', 'run/scan/data.h5', 'both/data.h5', 'data.h5'], 1):
                    with h5py.File(name, 'w') as f: f['x'] = np.full((4, 4), number)
                with h5py.File('run/died.h5', 'w', libver='latest') as f, h5py.File('run/swmr.h5', 'w', libver='latest') as g:
                    f['x'] = np.full((4, 4), 5); f.flush()
                    g.create_dataset('x', data=np.full((4, 4), 6), maxshape=(None, 4)); g.swmr_mode = True
                    shutil.copy('run/died.h5', 'died.h5'); shutil.copy('run/swmr.h5', 'swmr.h5')
                for libver in 'earliest', 'v108':
                    with h5py.File('open.h5', 'w', libver=(libver, 'latest')) as f:
                        f['x'] = np.full((4, 4), 7); f.flush(); shutil.copy('open.h5', libver + '-died.h5')
                ancient = bytearray(open('data.h5', 'rb').read()); ancient[20] = 3
                open('ancient.h5', 'wb').write(ancient)
                masters = {'run/bare.h5': 'data.h5', 'run/sub.h5': 'scan/data.h5', 'run/gone.h5': 'scan2/data.h5',
                           'run/moved.h5': '/no/longer/here/data.h5', 'run/masters/up.h5': '../data.h5',
                           'run/absolute.h5': os.path.abspath('both/data.h5'), 'to-died.h5': 'died.h5'}
                for name, target in masters.items():
                    layout = h5py.VirtualLayout((4, 4), int); layout[...] = h5py.VirtualSource(target, 'x', (4, 4))
                    with h5py.File(name, 'w') as f:
                        f['link'] = h5py.ExternalLink(target, 'x'); f.create_virtual_dataset('virtual', layout)
                os.symlink('../run/bare.h5', 'view/master.h5'); os.symlink('../run/bare.h5', 'both/master.h5')
                os.symlink('run/masters', 'latest')
                os.chdir('empty')
                for name in *masters, 'view/master.h5', 'both/master.h5', 'latest/up.h5':
                    with h5py.File(sys.argv[1] + '/' + name) as f:
                        try: print(name, float(f['link'][0, 0]))
                        except KeyError: print(name, 'fails')
                """,
                folder)
            .lines()
            .map(line -> line.split(" "))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  @ParameterizedTest
  @CsvSource({
    "run/bare.h5, 1",
    "run/sub.h5, 2",
    "run/moved.h5, 1",
    "run/absolute.h5, 3",
    "run/masters/up.h5, 1",
    "view/master.h5, 1",
    "both/master.h5, 3",
    "latest/up.h5, 1"
  })
  void findsWhatLibhdf5Finds(String master, double number) {
    assertThat(Double.parseDouble(byLibhdf5.get(master))).isEqualTo(number);
    assertThat(firstValue(master, "link")).isEqualTo(number);
    assertThat(firstValue(master, "virtual")).isEqualTo(number);
  }

  @ParameterizedTest
  @CsvSource({
    "run/gone.h5, 'links to scan2/data.h5, which is missing'",
    "to-died.h5, died.h5 is still open for writing"
  })
  void refusesWhatLibhdf5Refuses(String master, String message) {
    assertThat(byLibhdf5).containsEntry(master, "fails");
    assertThatThrownBy(() -> firstValue(master, "link")).hasMessageContaining(message);
    assertThatThrownBy(() -> firstValue(master, "virtual")).hasMessageContaining(message);
  }

  @Test
  void opensAFileThatIsBeingWrittenOnlyUnderSwmr() {
    assertThat(firstValue("swmr.h5", "x")).isEqualTo(6);
    assertThat(firstValue("run/died.h5", "x")).isEqualTo(5);
    assertThat(firstValue("ancient.h5", "x")).isEqualTo(4);
    for (String name : List.of("died.h5", "earliest-died.h5", "v108-died.h5")) {
      assertThatThrownBy(() -> firstValue(name, "x"))
          .hasMessageContainingAll(name + " is still open for writing", "h5clear");
    }
  }

  @Test
  void triesPrefixesFirstAndStaysOnItsFileSystem() {
    assertThat(LinkSearch.places(new Path("hdfs://a/run/m.h5"), "s/d.h5", "/raw:${ORIGIN}/../b:c"))
        .map(Path::toString)
        .containsExactly("hdfs://a/raw/s/d.h5", "hdfs://a/b/s/d.h5", "hdfs://a/run/s/d.h5");
  }

  @Test
  void triesTheWorkingFolderOnlyForANameWithFolders() {
    Path master = new Path("file:/run/m.h5");
    assertThat(LinkSearch.places(master, "./d.h5", "")).containsExactly(new Path("file:/run/d.h5"));
    assertThat(LinkSearch.places(master, "s/d.h5", ""))
        .map(path -> path.toUri().getPath())
        .containsExactly("/run/s/d.h5", System.getProperty("user.dir") + "/s/d.h5");
  }

  private static double firstValue(String name, String dataset) {
    try (DetectorFile file = DetectorFile.open(CONF, new Path(folder.resolve(name).toUri()))) {
      return file.recording(dataset, Role.FRAMES).array().valueAt(0);
    }
  }
}
