package org.punctum.job.measure;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVPrinter;
import org.punctum.core.measure.MapAverage;
import org.punctum.core.measure.PhaseMap;
import org.punctum.core.measure.SurfaceFigures;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.store.WholeFile.Content;
import org.punctum.job.picture.ColourMap;

/**
 * The average of a series' maps. A figure's uncertainty comes from its scatter over the series,
 * which includes the air and the vibration that no single map can show.
 *
 * @param scatter the standard deviation of one map about the mean, in radians
 */
record Repeats(
    MeasureSettings settings, long maps, PhaseMap mean, double[] scatter, SurfaceFigures figures) {
  private static final String MEAN = "average/mean";
  private static final String SCATTER = "average/scatter";
  private static final String TABLE = "average/" + FigureTable.CSV;

  /** Returns nothing unless some pixel has a value in two maps, and in most of them. */
  static Optional<Repeats> of(MeasureSettings settings, MapAverage average) {
    PhaseMap mean = average.mean();
    return Arrays.stream(mean.radians()).allMatch(Double::isNaN)
        ? Optional.empty()
        : Optional.of(
            new Repeats(
                settings, average.maps(), mean, average.scatter(), SurfaceFigures.of(mean)));
  }

  /** Returns every file that an average with any settings could have. */
  static List<String> possibleNames(MeasureSettings settings) {
    List<String> names = new ArrayList<>(List.of(TABLE));
    names.addAll(new MapFiles(settings, MEAN).possibleNames());
    names.addAll(new MapFiles(settings, SCATTER).possibleNames());
    return names;
  }

  byte[] picture() {
    Quantity surface = settings.surface();
    return new MapPicture(settings, mean.shape())
        .add(surface, scaled(mean.radians()))
        .add("Scatter of one map", surface.unit, ColourMap.OCEAN, scaled(scatter))
        .png("Average of " + maps + " maps", figures);
  }

  Map<String, Content> files(Series series, byte[] picture) {
    Map<String, Content> files = new LinkedHashMap<>();
    files.putAll(
        new MapFiles(settings, MEAN).contents(mean.shape(), maps(mean.radians()), null, picture));
    files.putAll(
        new MapFiles(settings, SCATTER).contents(mean.shape(), maps(scatter), null, new byte[0]));
    files.put(TABLE, out -> writeTable(series, out));
    return files;
  }

  /** Returns the figures of the mean map, by name. */
  Map<String, Double> ofMeanMap() {
    String unit = "_" + settings.surface().unit;
    double scale = settings.perRadian();
    double meanSquare =
        Arrays.stream(scatter).filter(Double::isFinite).map(s -> s * s).average().orElseThrow();
    Map<String, Double> all = new LinkedHashMap<>();
    all.put("rms" + unit, scale * figures.rms());
    all.put("pv" + unit, scale * figures.pv());
    all.put("robust_pv" + unit, scale * figures.robustPv());
    all.put("noise" + unit, scale * figures.noise());
    all.put("strehl", figures.strehl());
    all.put("scatter" + unit, scale * Math.sqrt(meanSquare));
    all.put("maps", (double) maps);
    return all;
  }

  private void writeTable(Series series, OutputStream out) throws IOException {
    CSVPrinter csv = FigureTable.printer(out);
    csv.printRecord("figure", "of_mean_map", "mean", "scatter", "standard_error");
    Map<String, Double> ofMap = ofMeanMap();
    for (int i = 0; i < series.columns.size(); i++) {
      String name = series.columns.get(i).name();
      Trend trend = series.trends.get(i);
      csv.printRecord(
          name,
          ofMap.remove(name),
          FigureTable.cell(trend.mean()),
          FigureTable.cell(trend.scatter()),
          FigureTable.cell(trend.standardError()));
    }
    for (Map.Entry<String, Double> figure : ofMap.entrySet()) {
      csv.printRecord(figure.getKey(), figure.getValue(), null, null, null);
    }
    csv.flush();
  }

  private Map<Quantity, Samples> maps(double[] radians) {
    Map<Quantity, Samples> all = new EnumMap<>(Map.of(Quantity.PHASE, Samples.of(radians)));
    all.put(settings.surface(), scaled(radians));
    return all;
  }

  private Samples scaled(double[] radians) {
    double scale = settings.perRadian();
    return Samples.of(Arrays.stream(radians).map(value -> scale * value).toArray());
  }
}
