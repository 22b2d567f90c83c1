package org.punctum.job.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.store.WholeFile;
import org.punctum.datasets.text.PathNames;

/** The folder that takes each experiment's NAME.csv and NAME.png. */
public record FigureFolder(Configuration hadoop, Path folder) {
  /** What an experiment gives. */
  public interface Contents {
    String csv();

    byte[] png();

    /** Returns a short form for the terminal. */
    String table();
  }

  /** Makes the folder, so that a path that cannot be used fails before the minutes of work. */
  public void prepare(List<String> experiments, boolean overwrite) {
    try {
      FileSystem files = folder.getFileSystem(hadoop);
      for (String experiment : experiments) {
        for (Path file : List.of(csv(experiment), png(experiment))) {
          if (!overwrite && files.exists(file)) {
            throw new PunctumException(
                PathNames.show(file)
                    + " already exists. Add --overwrite, or choose another --output.");
          }
        }
      }
      if (!files.mkdirs(folder)) {
        throw new IOException("it cannot be made");
      }
    } catch (IOException e) {
      throw new PunctumException(
          "Cannot use %s as a folder: %s. Choose another --output."
              .formatted(PathNames.show(folder), e.getMessage()),
          e);
    }
  }

  /** The numbers go first, since a machine with no fonts cannot draw the plot. */
  public void write(String experiment, Contents figure) {
    WholeFile.write(hadoop, csv(experiment), out -> out.write(figure.csv().getBytes(UTF_8)));
    WholeFile.write(hadoop, png(experiment), out -> out.write(figure.png()));
  }

  public Path csv(String experiment) {
    return new Path(folder, experiment + ".csv");
  }

  public Path png(String experiment) {
    return new Path(folder, experiment + ".png");
  }
}
