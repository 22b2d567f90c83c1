package org.punctum.job.simulate;

import java.util.List;
import java.util.stream.LongStream;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexRun;
import org.punctum.core.simulate.Exposure.FrameRun;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.job.engine.Engine;
import org.punctum.job.simulate.SimulationOutput.Written;

/** Simulates signals that fit a task, each task a range of them. */
final class WholeSimulation {
  private static final long FILE_BYTES = 128 << 20;

  private WholeSimulation() {}

  static List<Written> run(Engine engine, SimulationOutput destination) {
    SignalSeries series = destination.series();
    long files = series.frameBytes() / FILE_BYTES + 1;
    long rounds = (files + engine.parallelism() - 1) / engine.parallelism();
    int tasks = (int) Math.min(series.count(), rounds * engine.parallelism());
    return engine
        .context()
        .parallelize(LongStream.range(0, tasks).boxed().toList(), tasks)
        .flatMap(
            task ->
                destination.write(
                    writer ->
                        simulate(
                            destination,
                            firstOf(series, task, tasks),
                            firstOf(series, task + 1, tasks),
                            writer)))
        .collect();
  }

  private static long firstOf(SignalSeries series, long task, int tasks) {
    long count = series.count();
    return series.firstId() + count / tasks * task + Math.min(task, count % tasks);
  }

  private static void simulate(
      SimulationOutput to, long first, long end, SimulationOutput.Writer writer) {
    int pixels = (int) to.series().shape().pixels();
    Fourier fourier = new Fourier();
    try (ObjectReader objects = new ObjectReader(to.series(), to.hadoop().get())) {
      for (long signal = first; signal < end; signal++) {
        Simulation simulation =
            objects.expose(signal).simulate(objects.read(signal, 0, pixels).values(), fourier);
        for (int mask = 0; mask < simulation.frames().size(); mask++) {
          writer.frame(signal, new FrameRun(mask, 0, simulation.frames().get(mask)));
        }
        writer.truth(signal, new ComplexRun(0, simulation.truth()));
      }
    }
  }
}
