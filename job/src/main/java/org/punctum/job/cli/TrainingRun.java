package org.punctum.job.cli;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.punctum.job.engine.Engine;

/**
 * Runs the usual commands on tiny inputs, on the driver and on Spark. The launcher records the
 * classes that this loads, and stores them for quicker starts.
 */
final class TrainingRun {
  /** A word that begins with {@code @} names a file in the working folder. */
  private static final List<String> COMMANDS =
      List.of(
          "--help",
          "demo --output @demo",
          "simulate --signals=2 --shape=32x32 --output @table --truth @truth --overwrite",
          "reconstruct --input @table --output @result --overwrite --export=npy,tiff,cxi",
          "reconstruct --input @table --output @result --incremental",
          "compare --result @result --truth @truth",
          "report --result @result",
          "inspect @result/export/0.cxi",
          "ingest --input @demo/frames --dark @demo/frames/diatom_1.tif --masks=3 --output @ingested --overwrite",
          "reconstruct --input @images --optics=reference --phase-steps=0,90,180,270 --output @fringes --overwrite --export=png --unwrap",
          "measure --result @result --output @measured --overwrite --pupil=auto --zernike=4 --average",
          "inspect @result");

  private TrainingRun() {}

  /** Takes an empty folder to work in. A command that fails only leaves fewer classes stored. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    writeImages(Files.createDirectories(folder.resolve("images")));
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    Cli cli = new Cli(silent, silent);
    for (String driverTasks : List.of("true", "false")) {
      System.setProperty(Engine.DRIVER_TASKS_KEY, driverTasks);
      for (String command : COMMANDS) {
        cli = new Cli(silent, silent);
        cli.run(
            Arrays.stream(command.split(" ", -1))
                .map(
                    word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new));
      }
    }
    cli.stopSpark();
  }

  private static void writeImages(Path folder) throws IOException {
    for (int frame = 0; frame < 4; frame++) {
      BufferedImage image = new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB);
      image.setRGB(frame, frame, 0xffffff);
      for (String format : List.of("jpeg", "png")) {
        ImageIO.write(image, format, folder.resolve(format + frame + "." + format).toFile());
      }
    }
  }
}
