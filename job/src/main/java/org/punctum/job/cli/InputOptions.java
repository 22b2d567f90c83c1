package org.punctum.job.cli;

import java.io.PrintWriter;
import java.util.List;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.job.engine.Engine;
import org.punctum.job.ingest.DetectorSource;
import org.punctum.job.source.Source;
import org.punctum.job.source.TableSource;
import picocli.CommandLine.Mixin;

/** How a reconstruction reads its input, for the command and for the Java API. */
public final class InputOptions {
  @Mixin TableOptions table;
  @Mixin IngestOptions ingest;

  /** A source, and the settings with which its values are solved. */
  public record Input(Source source, SolverSettings settings, boolean skipCorrupt) {}

  /** Reads options that are written as on the command line. */
  public static InputOptions parse(List<String> arguments) {
    return Arguments.parse(new InputOptions(), arguments);
  }

  /** Returns the layout of a DataFrame, having checked that no option is for detector files. */
  public TableLayout dataFrameLayout() {
    if (ingest.isGiven() || ingest.skipCorruptFiles) {
      throw new UsageException(
          "A DataFrame takes only the options columns and shape. The others are for files.");
    }
    return table.layout();
  }

  /** Finds what a path holds, on the caller's Spark. Notes on the input go to {@code notes}. */
  public Input open(
      Engine engine,
      PrintWriter notes,
      String input,
      SolverSettings settings,
      boolean incremental) {
    return open(new Cli(engine, notes), List.of(input), settings, incremental);
  }

  Input open(Cli cli, List<String> inputs, SolverSettings settings, boolean incremental) {
    Source source = ingest.source(cli, inputs, settings, incremental);
    TableLayout layout = table.layout();
    if (source instanceof TableSource) {
      source = new TableSource(source.path(), layout);
    } else if (!layout.columns().isEmpty()) {
      throw new UsageException(
          "--columns is for tables, and " + inputs.get(0) + " holds detector files.");
    }
    // Detector files have their raw counts tested for saturation; corrected values are on another
    // scale.
    boolean corrected = source instanceof DetectorSource;
    return new Input(
        source,
        corrected ? settings.withSaturation(Double.POSITIVE_INFINITY) : settings,
        ingest.skipCorruptFiles);
  }
}
