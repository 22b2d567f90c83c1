package org.punctum.job.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.punctum.core.Punctum;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.cli.Commands;
import org.punctum.job.engine.Splitter;
import org.punctum.job.plan.PlanOptions.PlanChoice;
import org.punctum.job.plan.Router.Route;

class RouteTotalsTest {
  @Test
  void whatATaskReturnsDoesNotGrowWithTheGroupsThatOthersRead() {
    RouteTotals last = ofOneSignalIn(12_000_000);

    assertThat(last.groups(Route.BY_ADDRESS).stream()).containsExactly(12_000_000);
    assertThat(SerializationUtils.serialize(last))
        .hasSameSizeAs(SerializationUtils.serialize(ofOneSignalIn(1000)));
  }

  private static RouteTotals ofOneSignalIn(int group) {
    SignalKeys keys = new SignalKeys("a");
    keys.addFrame(group, 0, 1, new Shape(2, 3));
    SignalEntry signal = new SignalEntry(keys, 2, 3, 4, null, "", 0);
    return RouteTotals.of(
        Splitter.of(Commands.engine()).spread(List.of(signal), one -> 1),
        new Router(PlanChoice.AUTO, new Punctum().settings(), Precision.FLOAT, 1 << 20, 1));
  }
}
