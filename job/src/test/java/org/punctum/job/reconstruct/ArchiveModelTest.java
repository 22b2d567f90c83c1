package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.datasets.store.ForgetfulDisk;
import org.punctum.datasets.store.ForgetfulDisk.Loss;
import org.punctum.job.cli.Commands;

/**
 * Random things happen to an archive and to the runs that follow it. After each run that ends, the
 * result and its export must hold every signal once, right, and under the id that it first had.
 * {@code -Dseeds=N} tries more sequences.
 */
@Tag("slow")
class ArchiveModelTest {
  private static final int NIGHTS = 30;
  private static final int MOST_SIGNALS = 20;

  /** How the archive is laid out, with the masks in each of a signal's files. */
  enum Layout {
    TABLE(List.of(List.of(1, 2, 3), List.of(4))),
    STACKS(List.of(List.of(1, 2, 3, 4))),
    PATTERN(List.of(List.of(1), List.of(2), List.of(3), List.of(4))),
    SERIES(List.of(List.of(1), List.of(2), List.of(3), List.of(4)));

    @SuppressWarnings("ImmutableEnumChecker")
    final List<List<Integer>> parts;

    Layout(List<List<Integer>> parts) {
      this.parts = parts;
    }
  }

  /** What the model knows of a signal. */
  private static final class Signal {
    final int number;
    final Set<Integer> presentParts = new TreeSet<>();
    int version = 1;
    String id;

    /** The versions that the result may hold, where 0 stands for no pixels. */
    final Set<Integer> possible = new HashSet<>(Set.of(0));

    Signal(int number) {
      this.number = number;
    }
  }

  private final List<Signal> signals = new ArrayList<>();
  private final List<String> events = new ArrayList<>();
  @TempDir Path folder;
  private Layout layout;
  private Random random;
  private Nights nights;
  private Path dark;

  static Stream<Arguments> sequences() {
    return IntStream.rangeClosed(1, Integer.getInteger("seeds", 2))
        .boxed()
        .flatMap(seed -> Stream.of(Layout.values()).map(layout -> Arguments.of(layout, seed)));
  }

  @ParameterizedTest
  @MethodSource("sequences")
  void eachSignalStandsOnceAndRight(Layout chosen, int seed) throws IOException {
    layout = chosen;
    random = new Random(31L * seed + chosen.name().hashCode());
    nights = new Nights(folder);
    dark = nights.writeNpy(folder.resolve("dark.npy"), List.of(new float[4]));
    add(layout.parts.size());
    try (ForgetfulDisk disk = new ForgetfulDisk(nights.result.getParent())) {
      for (int night = 1; night <= NIGHTS; night++) {
        boolean stopped = night < NIGHTS && random.nextInt(3) == 0;
        if (stopped) {
          disk.stopAfter(random.nextInt(70));
        }
        Commands.Outcome run = nights.reconstruct(disk, options());
        events.add((stopped ? "stopped run: " : "run: ") + run.out() + run.err());
        expect(stopped);
        if (!stopped) {
          assertThat(run.exitCode()).as(String.join("\n", events)).isZero();
          check();
        }
        if (stopped || random.nextInt(4) == 0) {
          Loss loss = List.of(Loss.values()).get(random.nextInt(Loss.values().length));
          events.add("restart, having lost " + loss);
          disk.restart(loss);
        }
        for (int left = random.nextInt(4); left > 0; left--) {
          changeTheArchive();
        }
      }
    }
  }

  private Object[] options() {
    List<Object> options =
        new ArrayList<>(List.of("--incremental", "--allow-rejects", "--export", "npy"));
    options.addAll(List.of("--batch-signals", 1 + random.nextInt(3)));
    if (layout != Layout.TABLE) {
      options.addAll(List.of("--dark", dark));
    }
    if (layout == Layout.PATTERN) {
      options.addAll(List.of("--pattern", "{signal}_{mask}.npy"));
    }
    return options.toArray();
  }

  private void changeTheArchive() throws IOException {
    Signal signal = signals.get(random.nextInt(signals.size()));
    int part = random.nextInt(layout.parts.size());
    switch (random.nextInt(8)) {
      case 0, 1 -> add(layout.parts.size());
      // The images of a series come in order.
      case 2 -> add(layout == Layout.SERIES ? layout.parts.size() : Math.max(1, part));
      case 3 -> {
        events.add("touch signal " + signal.number + " and the dark");
        nights.touch(dark);
        for (int present : signal.presentParts) {
          nights.touch(file(signal, present));
        }
      }
      case 4 -> {
        events.add("correct signal " + signal.number);
        signal.version++;
        for (int present : List.copyOf(signal.presentParts)) {
          write(signal, present);
        }
      }
      case 5 -> {
        // A file goes to tape once it has been read. The first stays, so that there is an input.
        if (signal.number > 1 && !signal.possible.contains(0)) {
          events.add("remove " + file(signal, part));
          signal.presentParts.remove(part);
          Files.deleteIfExists(file(signal, part));
        }
      }
      default -> {
        events.add("the missing files of signal " + signal.number + " arrive");
        for (int any = 0; any < layout.parts.size(); any++) {
          if (!signal.presentParts.contains(any)) {
            write(signal, any);
          }
        }
      }
    }
  }

  private void add(int parts) throws IOException {
    if (signals.size() < MOST_SIGNALS) {
      Signal signal = new Signal(signals.size() + 1);
      signals.add(signal);
      events.add("add " + parts + " files of signal " + signal.number);
      for (int part = 0; part < parts; part++) {
        write(signal, part);
      }
    }
  }

  private void write(Signal signal, int part) throws IOException {
    nights.version = signal.version;
    List<Integer> masks = layout.parts.get(part);
    if (layout == Layout.TABLE) {
      nights.deliver(
          signal.number + "-" + part,
          "signal_id = %s and list_contains(%s, mask)".formatted(signal.number, masks));
    } else {
      nights.expose(nights.archive.relativize(file(signal, part)).toString(), masks, signal.number);
    }
    signal.presentParts.add(part);
  }

  private Path file(Signal signal, int part) {
    return nights.archive.resolve(
        switch (layout) {
          case TABLE -> "%s-%s.parquet".formatted(signal.number, part);
          case STACKS -> "day%s/scan.npy".formatted(signal.number);
          case PATTERN -> "day%s/scan_%s.npy".formatted(signal.number, part + 1);
          case SERIES -> "image%s.npy".formatted(4 * signal.number + part);
        });
  }

  private void expect(boolean stopped) {
    for (Signal signal : signals) {
      if (signal.presentParts.size() == layout.parts.size()) {
        if (!stopped) {
          signal.possible.clear();
        }
        signal.possible.add(signal.version);
      }
    }
  }

  private void check() throws IOException {
    String history = String.join("\n", events);
    Map<String, String> images = nights.images();
    assertThat(images).as(history).hasSameSizeAs(signals);
    for (Signal signal : signals) {
      List<String> ids =
          images.keySet().stream()
              .filter(id -> images.get(id).startsWith(signal.number + ":"))
              .toList();
      int version = ids.isEmpty() ? 0 : Integer.parseInt(images.get(ids.get(0)).split(":v", 2)[1]);
      assertThat(signal.possible)
          .as("signal %s after%n%s", signal.number, history)
          .contains(version);
      signal.possible.retainAll(Set.of(version));
      if (version > 0) {
        signal.id = signal.id == null ? ids.get(0) : signal.id;
        assertThat(ids).as(history).containsExactly(signal.id);
      }
    }
    assertThat(nights.exported())
        .as(history)
        .containsExactlyInAnyOrderElementsOf(
            images.values().stream().filter(image -> !image.equals("rejected")).toList());
  }
}
