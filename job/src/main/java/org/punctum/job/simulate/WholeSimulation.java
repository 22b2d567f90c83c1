package org.punctum.job.simulate;

import java.util.List;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.simulate.Exposure.FrameSegment;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Splitter;
import org.punctum.job.simulate.SimulationOutput.Written;

/** Simulates signals that fit a task, each task a range of them. */
final class WholeSimulation {

  private WholeSimulation() {}

  static List<Written> run(Engine engine, SimulationOutput destination) {
    SignalSeries series = destination.series();
    // Drawing a value costs several times as much as reading it. This also makes files of 128 MB.
    Splitter.Extent signals =
        new Splitter.Extent(
            series.count(), series.frameBytes() + series.count() * Splitter.ROW_COST, 1);
    return Splitter.of(engine)
        .spreadRows(List.of(signals))
        .flatMap(
            span ->
                destination.write(
                    writer ->
                        simulate(
                            destination,
                            series.firstId() + span.first(),
                            series.firstId() + span.end(),
                            writer)))
        .collect();
  }

  private static void simulate(
      SimulationOutput to, long first, long end, SimulationOutput.Writer writer) {
    Fourier fourier = new Fourier();
    try (ObjectReader objects = new ObjectReader(to.series(), to.hadoop().get())) {
      for (long signal = first; signal < end; signal++) {
        Simulation simulation = objects.simulate(signal, fourier);
        for (int mask = 0; mask < simulation.frames().size(); mask++) {
          writer.frame(signal, new FrameSegment(mask, 0, simulation.frames().get(mask)));
        }
        writer.truth(signal, new ComplexSegment(0, simulation.truth()));
      }
    }
  }
}
