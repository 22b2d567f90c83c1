package org.punctum.job.simulate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.fourier.Direction;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.simulate.Exposure;
import org.punctum.job.engine.Engine;
import org.punctum.job.fourier.DistributedFourier;
import org.punctum.job.fourier.DistributedFourier.Slot;
import org.punctum.job.shuffle.Shuffle;
import org.punctum.job.simulate.SimulationOutput.Written;
import scala.Tuple2;

/** Simulates signals too large for a task, each task a tile of one object or spectrum. */
record TiledSimulation(SimulationOutput destination, int tilePixels) implements Serializable {
  /** The most intensities that a task records at a time, over all masks. */
  private static final int VALUES_AT_ONCE = 1 << 20;

  /** What one lens transforms. */
  private record Wave(Exposure exposure, int number) implements Serializable {}

  /** The pixels from {@code first} on of something, and the task that takes them. */
  private record Tile<T>(T of, long first, int task) implements Serializable {}

  List<Written> run(Engine engine) {
    SignalSeries series = destination.series();
    int tasks = (int) Math.min(series.count(), engine.parallelism());
    JavaRDD<Exposure> exposures =
        engine
            .context()
            .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
            .flatMap(task -> expose(task, tasks))
            .cache();
    try {
      List<Written> written = new ArrayList<>();
      boolean lens = series.simulator().waves() > 0;
      if (lens) {
        written.addAll(throughLens(exposures, engine.parallelism()));
      }
      if (!lens || destination.truth() != null) {
        JavaRDD<Tile<Exposure>> tiles = exposures.flatMap(each -> tiles(each, each, 0, 1));
        written.addAll(spread(tiles, 1).flatMap(this::writeObject).collect());
      }
      return written;
    } finally {
      exposures.unpersist(false);
    }
  }

  private Iterator<Exposure> expose(int task, int tasks) {
    SignalSeries series = destination.series();
    try (ObjectReader objects = objects()) {
      return LongStream.iterate(task, index -> index < series.count(), index -> index + tasks)
          .mapToObj(index -> objects.expose(series.firstId() + index))
          .toList()
          .iterator();
    }
  }

  /** Writes a tile's truth and, where there is no lens, its frames. */
  private Iterator<Written> writeObject(Tile<Exposure> tile) {
    Exposure exposure = tile.of();
    long end = Math.min(tile.first() + tilePixels, destination.series().shape().pixels());
    return destination.write(
        writer -> {
          try (ObjectReader objects = objects()) {
            for (long at = tile.first(); at < end; at += slicePixels()) {
              int count = (int) Math.min(slicePixels(), end - at);
              ComplexSegment pixels =
                  objects.read(exposure.signal(), at, count + exposure.overlap());
              ComplexSegment truth =
                  new ComplexSegment(at, exposure.truth(pixels.values().slice(0, count)));
              writer.truth(exposure.signal(), truth);
              if (!exposure.geometry().spectral()) {
                exposure
                    .withoutLens(pixels)
                    .forEach(segment -> writer.frame(exposure.signal(), segment));
              }
            }
          }
        });
  }

  private List<Written> throughLens(JavaRDD<Exposure> exposures, int parallelism) {
    int waves = destination.series().simulator().waves();
    JavaRDD<Wave> all =
        exposures.flatMap(
            each -> IntStream.range(0, waves).mapToObj(wave -> new Wave(each, wave)).iterator());
    DistributedFourier<Wave> fourier =
        DistributedFourier.reserve(
            all, wave -> wave.exposure().geometry().shape(), tilePixels, parallelism);
    JavaRDD<Tile<Slot<Wave>>> tiles =
        fourier
            .slots()
            .flatMap(slot -> tiles(slot, slot.signal().exposure(), slot.signal().number(), waves));
    JavaPairRDD<Slot<Wave>, ComplexSegment> spectra =
        fourier.transform(
            Direction.FORWARD,
            spread(tiles, waves).mapToPair(this::beforeLens),
            wave -> wave.exposure().beforeLens(),
            wave -> wave.exposure().afterLens());
    return spectra
        .mapPartitions(
            segments ->
                destination.write(
                    writer ->
                        segments.forEachRemaining(
                            segment -> record(segment._1().signal(), segment._2(), writer))))
        .collect();
  }

  private Tuple2<Slot<Wave>, ComplexSegment> beforeLens(Tile<Slot<Wave>> tile) {
    Wave wave = tile.of().signal();
    try (ObjectReader objects = objects()) {
      ComplexSegment pixels = objects.read(wave.exposure().signal(), tile.first(), tilePixels);
      return new Tuple2<>(tile.of(), wave.exposure().wave(wave.number(), pixels));
    }
  }

  private void record(Wave wave, ComplexSegment spectrum, SimulationOutput.Writer writer) {
    for (int at = 0; at < spectrum.values().length(); at += slicePixels()) {
      int count = Math.min(slicePixels(), spectrum.values().length() - at);
      wave.exposure()
          .behindLens(
              wave.number(),
              new ComplexSegment(spectrum.offset() + at, spectrum.values().slice(at, count)))
          .forEach(segment -> writer.frame(wave.exposure().signal(), segment));
    }
  }

  private <T> Iterator<Tile<T>> tiles(T of, Exposure exposure, int wave, int waves) {
    long before = ((exposure.signal() - destination.series().firstId()) * waves + wave) * tiles();
    return LongStream.range(0, tiles())
        .mapToObj(tile -> new Tile<>(of, tile * tilePixels, Math.toIntExact(before + tile)))
        .iterator();
  }

  /** Gives each tile a task of its own. */
  private <T> JavaRDD<Tile<T>> spread(JavaRDD<Tile<T>> tiles, int waves) {
    int tasks = Math.toIntExact(destination.series().count() * waves * tiles());
    return Shuffle.send(tiles, tasks, Tile::task);
  }

  private long tiles() {
    return (destination.series().shape().pixels() + tilePixels - 1) / tilePixels;
  }

  private int slicePixels() {
    return VALUES_AT_ONCE / destination.series().masks();
  }

  private ObjectReader objects() {
    return new ObjectReader(destination.series(), destination.hadoop().get());
  }
}
