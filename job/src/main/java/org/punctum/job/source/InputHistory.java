package org.punctum.job.source;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.store.Provenance.Input;
import org.punctum.job.engine.Engine;

/**
 * The files that an output has read, beside those that a run finds. A file is read here only if its
 * time has changed and its length has not, or to take its first checksum.
 */
public final class InputHistory {
  /** Checksums of so little take a few milliseconds, so any run can afford them. */
  private static final long FEW_BYTES = 8 << 20;

  private static final int FEW_FILES = 64;

  private final Engine engine;
  private final Map<String, Input> recorded = new LinkedHashMap<>();

  /** The files that are not as recorded, or whose checksums this run has taken. */
  private final Map<String, Input> found = new HashMap<>();

  private final Set<String> summed = new HashSet<>();

  public InputHistory(Engine engine, List<Input> inputs) {
    this.engine = engine;
    inputs.forEach(input -> recorded.put(input.path(), input));
  }

  public Collection<Input> recorded() {
    return recorded.values();
  }

  public Optional<Input> recorded(String path) {
    return Optional.ofNullable(recorded.get(path));
  }

  /**
   * Returns the listed files, each with the time at which its bytes were first read. So a file that
   * was only touched, or restored from a backup, is from here on the same as before.
   */
  public List<TableFile> recognise(List<TableFile> listed) {
    List<TableFile> differing = listed.stream().filter(this::differs).toList();
    List<TableFile> doubtful =
        differing.stream().filter(file -> mayBeTheSame(before(file), file)).toList();
    Map<String, String> checksums = Checksums.of(engine, doubtful);
    for (TableFile file : differing) {
      Input before = before(file);
      String checksum = checksums.getOrDefault(file.path(), "");
      boolean same = !checksum.isEmpty() && checksum.equals(before.checksum());
      // Other bytes must not pass for the recorded ones, even if they come with their time.
      long modified = file.modified() + (file.modified() == before.modified() ? 1 : 0);
      found.put(
          file.path(),
          new Input(
              file.path(),
              file.length(),
              same ? before.modified() : modified,
              file.modified(),
              checksum,
              before.settled(),
              before.links()));
    }
    return listed.stream().map(file -> withTime(file, describe(file).modified())).toList();
  }

  /** Tells whether a recognised file was recorded with other bytes. */
  public boolean hasChanged(TableFile file) {
    Input before = recorded.get(file.path());
    return before != null
        && (before.length() != file.length() || before.modified() != file.modified());
  }

  /** Tells whether the output has all that a recognised file can give. */
  public boolean isSettled(TableFile file) {
    Input before = recorded.get(file.path());
    return before != null && before.settled() && !hasChanged(file);
  }

  /**
   * Tells whether new times are to be recorded, so that the next run need not compare the bytes.
   */
  public boolean wasTouched() {
    return found.values().stream()
        .anyMatch(
            now ->
                recorded(now.path())
                    .filter(then -> then.modified() == now.modified())
                    .filter(then -> then.touched() != now.touched())
                    .isPresent());
  }

  /**
   * Takes the checksums that recognised files lack.
   *
   * @param wanted says which must have one. The others get one too if that costs next to nothing
   */
  public void takeChecksums(Collection<TableFile> files, Predicate<TableFile> wanted) {
    List<TableFile> lacking = new ArrayList<>();
    for (TableFile file : files) {
      Input input = describe(file);
      if (input.checksum().isEmpty() && summed.add(file.path())) {
        lacking.add(withTime(file, input.touched()));
      }
    }
    if (lacking.size() > FEW_FILES
        || lacking.stream().mapToLong(TableFile::length).sum() > FEW_BYTES) {
      lacking.removeIf(wanted.negate());
    }
    Map<String, String> checksums = Checksums.of(engine, lacking);
    for (TableFile file : lacking) {
      found.put(file.path(), describe(file).withChecksum(checksums.getOrDefault(file.path(), "")));
    }
  }

  /**
   * Finds the files that have moved to another folder: new ones with the name and the bytes of a
   * recorded one that has gone. Returns the old paths by the new.
   */
  public Map<String, String> moves(Map<String, TableFile> present) {
    Map<String, List<TableFile>> arrivals = new HashMap<>();
    for (TableFile file : present.values()) {
      if (!recorded.containsKey(file.path())) {
        arrivals.computeIfAbsent(nameOf(file.path()), name -> new ArrayList<>()).add(file);
      }
    }
    List<Input> departures =
        recorded.values().stream()
            .filter(input -> !present.containsKey(input.path()) && !input.checksum().isEmpty())
            .filter(input -> arrivals.containsKey(nameOf(input.path())))
            .toList();
    Map<String, String> oldPaths = new HashMap<>();
    Set<TableFile> candidates = new LinkedHashSet<>();
    for (Input input : departures) {
      oldPaths.put(nameOf(input.path()) + input.checksum(), input.path());
      candidates.addAll(arrivals.getOrDefault(nameOf(input.path()), List.of()));
    }
    takeChecksums(candidates, file -> true);
    Map<String, String> moves = new HashMap<>();
    for (TableFile file : candidates) {
      String from = oldPaths.remove(nameOf(file.path()) + describe(file).checksum());
      if (from != null) {
        moves.put(file.path(), from);
      }
    }
    return moves;
  }

  /** Returns what is known of a recognised file. */
  public Input describe(TableFile file) {
    Input known = found.getOrDefault(file.path(), recorded.get(file.path()));
    return known != null ? known : Input.of(file);
  }

  /** Returns the recorded inputs, with the given ones added or in their places. */
  public List<Input> updatedWith(Collection<Input> inputs) {
    Map<String, Input> all = new LinkedHashMap<>(recorded);
    inputs.forEach(input -> all.put(input.path(), input));
    return List.copyOf(all.values());
  }

  private boolean differs(TableFile file) {
    if (!recorded.containsKey(file.path())) {
      return false;
    }
    Input known = describe(file);
    return known.length() != file.length() || known.touched() != file.modified();
  }

  private Input before(TableFile file) {
    return Objects.requireNonNull(recorded.get(file.path()));
  }

  private static boolean mayBeTheSame(Input before, TableFile file) {
    return before.length() == file.length() && !before.checksum().isEmpty();
  }

  private static String nameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private static TableFile withTime(TableFile file, long time) {
    return time == file.modified()
        ? file
        : new TableFile(file.path(), file.length(), time, file.partition());
  }
}
