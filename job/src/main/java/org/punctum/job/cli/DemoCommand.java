package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Optics;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.demo.Demo;
import org.punctum.job.picture.FontSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "demo",
    description = "Simulate four noisy patterns of a drawn object, reconstruct it, and draw both.",
    footer = {
      "%nExamples:",
      "  punctum demo",
      "  punctum demo --optics bench --output /tmp/first-look"
    })
final class DemoCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "The folder for the picture, frames and object. Default: ${DEFAULT-VALUE}.")
  String output = "punctum-demo";

  @Option(
      names = "--optics",
      paramLabel = "fourier|bench",
      description = "The paper's ideal optics (the default), or a bench that can be built.")
  Optics optics = Optics.FOURIER;

  @Override
  public Integer call() {
    if (optics != Optics.FOURIER && optics != Optics.BENCH) {
      throw new UsageException("The demo shows --optics fourier or bench.");
    }
    Path folder = cli.path(output);
    Demo demo = optics == Optics.BENCH ? Demo.onBench() : Demo.run();
    demo.write(cli.hadoop(), folder);
    cli.out().println("Reconstructed an object from " + demo.measurement() + ".");
    cli.out().println("Error:     " + demo.error());
    cli.out().println("Predicted: " + demo.predictedError() + ", from the patterns alone");
    cli.out().println("Frames:    " + PathNames.show(new Path(folder, Demo.FRAMES)));
    if (demo.isOnBench()) {
      cli.out().println("Bench:     " + PathNames.show(new Path(folder, Demo.CONFIG)));
    }
    cli.out().println("Picture:   " + PathNames.show(new Path(folder, Demo.PICTURE)));
    if (!FontSupport.available()) {
      cli.err()
          .println(
              "The picture has no labels. It shows the patterns above the true and recovered"
                  + " amplitude, the true and recovered phase, and the error. "
                  + FontSupport.REMEDY
                  + ".");
    }
    return ExitCode.DONE;
  }
}
