package org.punctum.job.cli;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.experiment.Experiment;
import org.punctum.job.experiment.ExperimentJob;
import org.punctum.job.experiment.ExperimentResult;
import org.punctum.job.experiment.FigureFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "experiment",
    description = "Redraw the paper's figures, as a CSV file and a plot each.",
    footer = {
      "%nExperiments:",
      "  psi          Figure 3: the psi ensemble, with a fixed and a random anchor",
      "  phi          Figure 4: the phi ensemble, as a chain and as a ring",
      "  sdp          Figure 5: semidefinite recovery, beside random vectors (takes minutes)",
      "  comparison   Figure 6: algebraic beside semidefinite recovery",
      "  all          all four",
      "%nExamples:",
      "  punctum experiment all --output figures",
      "  punctum experiment psi --signals 500 --output quick"
    })
final class ExperimentCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Parameters(paramLabel = "NAME", description = "psi, phi, sdp, comparison or all.")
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
          "Signals for each point (default: 30000 for psi and phi, 25 for sdp, 1000 for"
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
    List<Experiment> experiments = chosen();
    FigureFolder folder = new FigureFolder(cli.hadoop(), cli.path(output));
    folder.prepare(experiments, overwrite);
    for (Experiment experiment : experiments) {
      int count = signals == null ? experiment.signals() : signals;
      ExperimentResult figure = ExperimentJob.run(cli.engine(), experiment, count, seed);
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

  private List<Experiment> chosen() {
    List<Experiment> chosen =
        Arrays.stream(Experiment.values())
            .filter(each -> name.equalsIgnoreCase("all") || name.equalsIgnoreCase(each.label()))
            .toList();
    if (chosen.isEmpty()) {
      throw new UsageException(
          "There is no experiment '" + name + "'. Choose psi, phi, sdp, comparison or all.");
    }
    return chosen;
  }
}
