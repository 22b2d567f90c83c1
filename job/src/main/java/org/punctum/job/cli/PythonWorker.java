package org.punctum.job.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.PixelColumn;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.text.LineWriter;
import org.punctum.job.engine.Logs;
import org.punctum.job.engine.Progress;
import org.punctum.udfs.sql.RowFrames;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Serves the Python package over standard input and output, so that Java starts only once. The
 * package ships with this jar, so the protocol may change with any release.
 *
 * <p>A request is the length of a {@link Call} in JSON, that JSON, and the values of its frames.
 * Each reply is a line of JSON with one of the keys {@code out}, {@code err}, {@code progress},
 * {@code signal} and {@code exit}. The pixels follow {@code signal}, and {@code exit} comes last.
 * Values are little-endian.
 */
final class PythonWorker {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration WARM_UP = Duration.ofMillis(1250);
  private static final int MOST_VALUES_REPEATED = 1 << 20;

  private final DataInputStream requests =
      new DataInputStream(new BufferedInputStream(new FileInputStream(FileDescriptor.in)));
  private final OutputStream replies =
      new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));

  /** Values travel in pieces, so that Python copies one while Java copies the next. */
  private final ByteBuffer piece = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

  private final List<Samples> buffers = new ArrayList<>();
  private @Nullable Frames buffered;
  private @Nullable Solver solver;
  private boolean warm;

  /** A command with its arguments, or else frames with the options to solve them. */
  record Call(List<String> arguments, @Nullable Frames frames) {}

  /** What follows a call: {@code count} frames of {@code length} values. */
  record Frames(int count, int length, Precision precision) {}

  /** It is kept between calls for its buffers and Fourier plans. */
  private record Solver(SolverSettings settings, SignalSolver solver) {}

  private record Solved(Solution solution, List<PixelColumn> columns) {}

  private static final class SolveOptions {
    @Mixin SettingOptions solver = new SettingOptions(Setting.ALL);

    @Option(names = "--shape", converter = ShapeConverter.class)
    @Nullable Shape shape;
  }

  /** Takes {@code --verbose} or nothing, since logging can be set up only once. */
  public static void main(String[] args) {
    System.setOut(System.err);
    endWithParent();
    Logs.configure(args.length > 0);
    try {
      new PythonWorker().serve();
    } catch (IOException | UncheckedIOException pythonHasGone) {
      System.exit(ExitCode.DONE);
    } catch (RuntimeException | Error failure) {
      // Python would wait for ever if one of Spark's threads kept this process alive.
      System.exit(Failures.report(failure, new PrintWriter(System.err, true, UTF_8), false));
    }
  }

  /** The input ends with the parent too, but nothing reads it during a job. */
  private static void endWithParent() {
    Optional<ProcessHandle> parent = ProcessHandle.current().parent();
    TimerTask check =
        new TimerTask() {
          @Override
          public void run() {
            if (!ProcessHandle.current().parent().equals(parent)) {
              System.exit(ExitCode.FAILED);
            }
          }
        };
    new Timer("parent", true).schedule(check, 500, 500);
  }

  private void serve() throws IOException {
    while (true) {
      Call call = JSON.readValue(requests.readNBytes(requests.readInt()), Call.class);
      int exitCode;
      try (PrintWriter out = new PrintWriter(new LineWriter(line -> send("out", line)));
          PrintWriter err = new PrintWriter(new LineWriter(line -> send("err", line)))) {
        Cli cli = new Cli(out, err, new Relay());
        try {
          exitCode =
              call.frames() == null
                  ? cli.run(call.arguments().toArray(String[]::new))
                  : serveFrames(call.arguments(), call.frames(), cli);
        } finally {
          cli.stopSpark();
        }
      }
      send("exit", List.of(exitCode, Runtime.getRuntime().totalMemory()));
    }
  }

  private int serveFrames(List<String> arguments, Frames given, Cli cli) throws IOException {
    try {
      List<Samples> frames = read(given);
      Solved solved =
          warm || given.length() > MOST_VALUES_REPEATED
              ? solve(arguments, frames, cli)
              : warmUp(arguments, frames, cli);
      warm = true;
      send(solved.solution(), solved.columns());
      return ExitCode.DONE;
    } catch (RuntimeException | OutOfMemoryError failure) {
      solver = null;
      return Failures.report(
          failure instanceof Rejection
              ? new PunctumException("The signal was rejected: " + failure.getMessage() + ".")
              : failure,
          cli.err(),
          false);
    }
  }

  private Solved solve(List<String> arguments, List<Samples> frames, Cli cli) {
    SolveOptions options = Arguments.parse(new SolveOptions(), arguments);
    SolverSettings settings = options.solver.values(cli).toSettings();
    options.solver.noteAssumedOptics(cli, settings);
    int masks = settings.setup().frames();
    if (masks > 0 && masks != frames.size()) {
      throw new UsageException(
          "There are %s frames, but the setup has %s masks. The first axis counts the frames, and"
                  .formatted(frames.size(), masks)
              + " `phase-steps` or `frame` gives other masks.");
    }
    Shape shape =
        new RowFrames(Optional.ofNullable(options.shape), 0, frames).wholeShape(settings.setup());
    if (solver == null || !solver.settings().equals(settings)) {
      solver = new Solver(settings, new SignalSolver(settings));
    }
    return new Solved(solver.solver().solve(shape, frames), PixelColumn.of(settings));
  }

  /**
   * Solves the first signal again and again while Java compiles the solver. The caller is waiting
   * for Java's start in any case, and the next calls would otherwise take two or three times as
   * long.
   */
  private Solved warmUp(List<String> arguments, List<Samples> frames, Cli cli) {
    Supplier<List<Samples>> copies =
        () -> frames.stream().map(frame -> frame.slice(0, frame.length())).toList();
    long start = System.nanoTime();
    Solved solved = solve(arguments, copies.get(), cli);
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    while (System.nanoTime() - start < WARM_UP.toNanos()) {
      solved = solve(arguments, copies.get(), new Cli(silent, silent));
    }
    return solved;
  }

  /** Returns arrays for the frames. Filling the last call's again is quicker than new memory. */
  private List<Samples> buffersFor(Frames given) throws IOException {
    if (!given.equals(buffered)) {
      buffered = null;
      buffers.clear();
      try {
        while (buffers.size() < given.count()) {
          buffers.add(given.precision().allocate(given.length()));
        }
      } catch (OutOfMemoryError tooLarge) {
        buffers.clear();
        discard((long) given.count() * given.length() * given.precision().bytes());
        throw tooLarge;
      }
      buffered = given;
    }
    return buffers;
  }

  /** Keeps the next call in step. A pipe cannot skip. */
  private void discard(long bytes) throws IOException {
    for (long left = bytes; left > 0; left -= piece.capacity()) {
      requests.readFully(piece.array(), 0, (int) Math.min(left, piece.capacity()));
    }
  }

  private List<Samples> read(Frames given) throws IOException {
    List<Samples> frames = buffersFor(given);
    int bytes = given.precision().bytes();
    for (Samples frame : frames) {
      for (int at = 0; at < frame.length(); ) {
        int count = Math.min(frame.length() - at, piece.capacity() / bytes);
        requests.readFully(piece.array(), 0, count * bytes);
        if (frame instanceof Samples.Floats floats) {
          piece.asFloatBuffer().get(floats.array(), at, count);
        } else {
          piece.asDoubleBuffer().get(((Samples.Doubles) frame).array(), at, count);
        }
        at += count;
      }
    }
    return frames;
  }

  private void send(Solution solution, List<PixelColumn> columns) throws IOException {
    Map<String, @Nullable Object> quality = new LinkedHashMap<>();
    for (QualityColumn column : QualityColumn.values()) {
      quality.put(column.columnName(), column.valueOf(solution.quality()));
    }
    send(
        "signal",
        Map.of(
            "shape", List.of(solution.shape().height(), solution.shape().width()),
            "columns", columns.stream().map(PixelColumn::columnName).toList(),
            "quality", quality));
    for (PixelColumn column : columns) {
      Samples values = column.valuesOf(solution);
      int bytes = values.precision().bytes();
      for (int at = 0; at < values.length(); ) {
        int count = Math.min(values.length() - at, piece.capacity() / bytes);
        if (values instanceof Samples.Floats floats) {
          piece.asFloatBuffer().put(floats.array(), at, count);
        } else {
          piece.asDoubleBuffer().put(((Samples.Doubles) values).array(), at, count);
        }
        replies.write(piece.array(), 0, count * bytes);
        at += count;
      }
    }
  }

  private synchronized void send(String key, Object value) {
    try {
      replies.write(JSON.writeValueAsBytes(Map.of(key, value)));
      replies.write('\n');
      replies.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Leaves the drawing of the bar to Python. An empty list removes it. */
  private final class Relay implements Progress.Display {
    @Override
    public void show(String label, int done, int total) {
      send("progress", List.of(label, done, total));
    }

    @Override
    public void clear() {
      send("progress", List.of());
    }
  }
}
