package org.punctum.job.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.experiment.Experiment;
import org.punctum.job.experiment.ExperimentJob;
import org.punctum.job.experiment.FigureFolder;
import org.punctum.job.experiment.Theorems;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "experiment",
    description =
        "Redraw the paper's figures, or check its theorems, as a CSV file and a plot each.",
    footer = {
      "%nExperiments:",
      "  psi          Figure 3: the psi ensemble, with a fixed and a random anchor",
      "  phi          Figure 4: the phi ensemble, as a chain and as a ring",
      "  sdp          Figure 5: semidefinite recovery, beside random vectors (takes minutes)",
      "  comparison   Figure 6: algebraic beside semidefinite recovery",
      "  theorems     tight frames, dual certificates and the null space, on random signals",
      "  all          all five",
      "%nExamples:",
      "  punctum experiment all --output figures",
      "  punctum experiment psi --signals 500 --output quick"
    })
final class ExperimentCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Parameters(paramLabel = "NAME", description = "psi, phi, sdp, comparison, theorems or all.")
  String name;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for NAME.csv and NAME.png.")
  String output;

  @Option(
      names = "--signals",
      paramLabel = "N",
      description =
          "Signals for each point (default: 30000 for psi and phi, 25 for sdp and theorems, 1000 for"
              + " comparison).")
  @Nullable Integer signals;

  @Option(names = "--seed", paramLabel = "S", description = "The seed (default: 0).")
  long seed;

  @Option(names = "--overwrite", description = "Replace the files of an earlier run.")
  boolean overwrite;

  @Override
  public Integer call() {
    if (signals != null && signals < 1) {
      throw new UsageException("--signals must be at least 1, not " + signals + ".");
    }
    Map<String, Supplier<FigureFolder.Contents>> experiments = chosen();
    FigureFolder folder = new FigureFolder(cli.hadoop(), cli.path(output));
    folder.prepare(List.copyOf(experiments.keySet()), overwrite);
    for (Map.Entry<String, Supplier<FigureFolder.Contents>> named : experiments.entrySet()) {
      String experiment = named.getKey();
      FigureFolder.Contents figure = named.getValue().get();
      folder.write(experiment, figure);
      cli.out().print(figure.table());
      cli.out()
          .printf(
              "Wrote %s and %s%n",
              PathNames.show(folder.csv(experiment)), PathNames.show(folder.png(experiment)));
      cli.out().flush();
    }
    return ExitCode.DONE;
  }

  private int signalsOr(int usual) {
    return signals == null ? usual : signals;
  }

  private Map<String, Supplier<FigureFolder.Contents>> chosen() {
    Map<String, Supplier<FigureFolder.Contents>> chosen = new LinkedHashMap<>();
    for (Experiment figure : Experiment.values()) {
      chosen.put(
          figure.label(),
          () -> ExperimentJob.run(cli.engine(), figure, signalsOr(figure.signals()), seed));
    }
    chosen.put(Theorems.NAME, () -> new Theorems(signalsOr(Theorems.USUAL_SIGNALS), seed));
    chosen
        .keySet()
        .removeIf(label -> !name.equalsIgnoreCase("all") && !name.equalsIgnoreCase(label));
    if (chosen.isEmpty()) {
      throw new UsageException(
          "There is no experiment '"
              + name
              + "'. Choose psi, phi, sdp, comparison, theorems or all.");
    }
    return chosen;
  }
}
