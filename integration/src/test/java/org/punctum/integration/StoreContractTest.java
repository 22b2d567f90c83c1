package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.punctum.integration.Scenario.FIRST;
import static org.punctum.integration.Scenario.INCREMENT;
import static org.punctum.integration.Scenario.OVERWRITE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.store.Output;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.WriteMode;

/** What the store promises, on every file system, with a fault at each step in turn. */
@ParameterizedClass
@EnumSource(Backend.class)
class StoreContractTest {
  private static final int FEWEST_STEPS = 12;

  @Parameter Backend backend;

  private Configuration conf;
  private Path previous;

  @BeforeEach
  void connect() throws Exception {
    conf = backend.conf();
  }

  @Test
  void aRunKilledAtAnyStepLeavesTheOldOrTheNew() throws Exception {
    List<Scenario> distinct =
        switch (backend) {
          case LOCAL -> List.of(Scenario.values());
          case HDFS -> List.of(OVERWRITE);
          case S3 -> List.of(INCREMENT);
        };
    for (Scenario scenario : distinct) {
      killAtEveryStep(scenario);
    }
  }

  private void killAtEveryStep(Scenario scenario) throws Exception {
    for (int step = 1; ; step++) {
      Path path = prepared(scenario);
      Fault fault = new Fault(Fault.Kind.KILL, step);
      boolean returned = succeeds(scenario, fault, path);
      if (!fault.struck()) {
        assertThat(step).isGreaterThan(FEWEST_STEPS);
        return;
      }
      List<String> committed = scenario.committed(conf, path);
      assertThat(committed).as("step %d", step).isIn(scenario.before(), scenario.after());
      assertThat(!returned || committed.equals(scenario.after())).isTrue();
      assertOtherToolsSeeNoMixture(scenario, path);
      if (!Scenario.visible(conf, path, scenario.tables().get(0)).equals(committed)) {
        assertThat(Snapshot.isBeingPublished(conf, path)).as("step %d", step).isTrue();
      }
      Fault.bury(path, conf);
      if (scenario == FIRST && !committed.isEmpty()) {
        assertThatThrownBy(() -> scenario.run(conf, path)).hasMessageContaining("already exists");
      } else {
        scenario.run(conf, path);
      }
      assertSettled(scenario, path, scenario.after());
    }
  }

  @Test
  void aRunThatFailsAtAnyStepHasPublishedNothing() throws Exception {
    failAtEveryStep(Fault.Kind.HICCUP);
    if (backend == Backend.LOCAL) {
      failAtEveryStep(Fault.Kind.FULL_DISK);
    }
  }

  private void failAtEveryStep(Fault.Kind kind) throws Exception {
    Scenario scenario = typicalScenario();
    for (int step = 1; ; step += stride()) {
      Path path = prepared(scenario);
      Fault fault = new Fault(kind, step);
      List<String> expected =
          succeeds(scenario, fault, path) ? scenario.after() : scenario.before();
      if (!fault.struck()) {
        assertThat(step).isGreaterThan(FEWEST_STEPS);
        return;
      }
      assertThat(scenario.committed(conf, path)).as("step %d", step).isEqualTo(expected);
      for (Table table : scenario.tables()) {
        assertThat(Scenario.visible(conf, path, table)).as("step %d", step).isEqualTo(expected);
      }
    }
  }

  @Test
  void aRunThatStallsAtAnyStepCannotHarmItsSuccessor() throws Exception {
    Scenario scenario = typicalScenario();
    List<String> successors = List.of("a1", "b1", "c3");
    Configuration impatient = withLease(backend == Backend.LOCAL ? "90ms" : "600ms");
    // The first two steps write the claim. A run stalled in them simply comes second.
    for (int step = 3; ; step += stride()) {
      Path path = prepared(scenario);
      Runnable takeOver = () -> scenario.commit(impatient, path, WriteMode.INCREMENTAL, successors);
      Fault stall = Fault.stall(step, takeOver);
      succeeds(scenario, stall, path);
      if (!stall.struck()) {
        assertThat(step).isGreaterThan(FEWEST_STEPS);
        return;
      }
      assertThat(scenario.committed(conf, path)).as("step %d", step).isEqualTo(successors);
      for (Table table : scenario.tables()) {
        assertThat(Scenario.visible(conf, path, table)).as("step %d", step).isEqualTo(successors);
      }
    }
  }

  @Test
  void aSecondRunIsRefusedWhileTheFirstLives() throws Exception {
    Path path = prepared(INCREMENT);
    Configuration beating = withLease("3s");
    try (Output first = INCREMENT.begin(beating, path, WriteMode.INCREMENTAL)) {
      assertThatThrownBy(() -> INCREMENT.run(withLease("30s"), first.path()))
          .hasMessageContainingAll("Another run", "process " + ProcessHandle.current().pid());
    }
    assertSettled(INCREMENT, path, INCREMENT.before());
  }

  @Test
  void ofRunsThatStartTogetherOnlyOneHoldsTheLockAtATime() throws Exception {
    int runs = 4;
    Path path = backend.newPath();
    Configuration patient = withLease("6s");
    CyclicBarrier start = new CyclicBarrier(runs);
    AtomicInteger inside = new AtomicInteger();
    Callable<Integer> run =
        () -> {
          start.await();
          try (Output output = FIRST.begin(patient, path, WriteMode.INCREMENTAL)) {
            assertThat(output.base()).isEmpty();
            int together = inside.incrementAndGet();
            Thread.sleep(20);
            inside.decrementAndGet();
            return together;
          } catch (PunctumException refusal) {
            assertThat(refusal).hasMessageContaining("Another run");
            return 0;
          }
        };
    ExecutorService pool = Executors.newFixedThreadPool(runs);
    try {
      for (int round = 0; round < 3; round++) {
        List<Integer> together = new ArrayList<>();
        for (Future<Integer> one : pool.invokeAll(Collections.nCopies(runs, run))) {
          together.add(one.get());
        }
        assertThat(Collections.max(together)).isEqualTo(1);
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private void assertOtherToolsSeeNoMixture(Scenario scenario, Path path) throws IOException {
    boolean tablesAppearWhole =
        backend != Backend.S3 && List.of(FIRST, OVERWRITE).contains(scenario);
    List<List<String>> seen = new ArrayList<>();
    for (Table table : scenario.tables()) {
      List<String> visible = Scenario.visible(conf, path, table);
      if (tablesAppearWhole) {
        assertThat(visible).isIn(List.of(), scenario.before(), scenario.after());
      }
      seen.add(visible);
    }
    List<String> all = seen.stream().flatMap(List::stream).toList();
    assertThat(Stream.of(scenario.before(), scenario.after()))
        .anySatisfy(state -> assertThat(all).isSubsetOf(state));
    assertThat(seen.get(seen.size() - 1)).as("quality rows have pixels").isSubsetOf(seen.get(0));
  }

  /** Asserts that everyone reads this state, and that there is no litter. */
  private void assertSettled(Scenario scenario, Path path, List<String> state) throws IOException {
    assertThat(scenario.committed(conf, path)).isEqualTo(state);
    for (Table table : scenario.tables()) {
      assertThat(Scenario.visible(conf, path, table)).isEqualTo(state);
    }
    assertThat(Folders.names(path, conf))
        .filteredOn(name -> !name.endsWith(".spare"))
        .hasSize(3)
        .anyMatch(name -> name.startsWith("_run-"));
  }

  private Path prepared(Scenario scenario) throws Exception {
    // S3Proxy's listings slow down with all that the bucket holds.
    if (previous != null) {
      Folders.fileSystem(previous, conf).delete(previous, true);
    }
    previous = backend.newPath();
    scenario.prepare(conf, previous);
    return previous;
  }

  /** The servers are slow, so faults other than death skip steps unless -DeveryStep is given. */
  private int stride() {
    return backend == Backend.LOCAL || Boolean.getBoolean("everyStep") ? 1 : 5;
  }

  private Scenario typicalScenario() {
    return backend == Backend.S3 ? INCREMENT : OVERWRITE;
  }

  private boolean succeeds(Scenario scenario, Fault fault, Path path) {
    Configuration faulty = new Configuration(conf);
    fault.settings(path).forEach(faulty::set);
    try {
      scenario.run(faulty, path);
      return true;
    } catch (PunctumException e) {
      assertThat(fault.struck()).as("a fault explains %s", e).isTrue();
      return false;
    }
  }

  private Configuration withLease(String lease) {
    Configuration other = new Configuration(conf);
    other.set(Output.LEASE_KEY, lease);
    return other;
  }
}
