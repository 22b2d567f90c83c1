package org.punctum.job.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.core.Punctum;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Results;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Locations;
import org.punctum.job.plan.PlanOptions.PlanChoice;
import org.punctum.job.source.TableIndex;
import org.punctum.testkit.DuckDb;

/** Plans for tasks of 1 MiB, beside which small tables are large. */
class PlanTest {
  private static final SolverSettings SETTINGS = new Punctum().settings();

  private final Engine engine = Commands.engine();

  @TempDir Path folder;

  @Test
  void oneHugeSignalAmongSmallOnesIsTiledAlone() {
    Plan plan = plan(mixedTable(), PlanChoice.AUTO);

    assertThat(plan.describe())
        .containsPattern("by address +30 signals")
        .containsPattern("tiled +1 signal, 30,000 pixels");
    assertThat(publish(plan).ok()).isEqualTo(31);
    Results.assertMatches(folder.resolve("result"), folder.resolve("truth"), 1e-10);
  }

  @Test
  void aSignalThatMustStayWholeAndCannotIsRejectedWithTheRemedy() {
    Written written = publish(plan(mixedTable(), PlanChoice.WHOLE));

    assertThat(written.ok()).isEqualTo(30);
    assertThat(written.examples()).singleElement().asString().contains("--plan auto");
  }

  @Test
  void rowsInRandomOrderAreShuffledWhereFetchingWouldRereadTheTable() {
    simulate("ordered", 300, "64x64", 0);
    String ordered = DuckDb.table(folder.resolve("frames/ordered"));
    Path random = folder.resolve("random.parquet");
    DuckDb.write("from " + ordered + " order by hash(signal_id, mask)", random);

    assertThat(plan(folder.resolve("frames"), PlanChoice.AUTO).describe())
        .containsPattern("by address +300 signals");
    Plan plan = plan(random, PlanChoice.AUTO);
    assertThat(plan.describe()).containsPattern("shuffled +300 signals");
    assertThat(publish(plan).ok()).isEqualTo(300);
    Results.assertMatches(folder.resolve("result"), folder.resolve("truth"), 1e-10);
  }

  private Path mixedTable() {
    simulate("small", 30, "9x10", 0);
    simulate("huge", 1, "150x200", 30);
    return folder.resolve("frames");
  }

  private void simulate(String name, int signals, String shape, int firstId) {
    Commands.run(
            "simulate",
            "--signals",
            signals,
            "--shape",
            shape,
            "--first-id",
            firstId,
            "--output",
            folder.resolve("frames/" + name),
            "--truth",
            folder.resolve("truth/" + name))
        .expect(0);
  }

  private Plan plan(Path table, PlanChoice choice) {
    var files = TableFiles.list(engine.hadoop(), Locations.parse("" + table, engine.hadoop()));
    Catalog catalog =
        Catalog.scan(
            engine,
            TableIndex.read(engine, files, TableLayout.STANDARD, false, fault -> {}),
            SETTINGS.setup());
    return new Plan(
        engine, catalog, catalog.signals(), SETTINGS, new PlanOptions(choice, 1000), 1 << 20);
  }

  private Written publish(Plan plan) {
    var result = Locations.parse("" + folder.resolve("result"), engine.hadoop());
    try (ResultStore store =
        ResultStore.begin(engine.hadoop(), result, WriteMode.of(false, false))) {
      Written written = plan.execute(new Plan.Target(store.staging(), false, null));
      Provenance none = new Provenance(Map.of(), List.of());
      store.commit(written.files(), none);
      return written;
    }
  }
}
