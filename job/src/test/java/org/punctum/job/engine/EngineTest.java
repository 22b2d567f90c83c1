package org.punctum.job.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class EngineTest {
  @Test
  void tasksThatShareACoreShareItsMemory() {
    assertThat(taskMemory("0.5")).isEqualTo(taskMemory("1") / 2);
  }

  private static long taskMemory(String cpusOfATask) {
    return Engine.onDemand(
            Map.of("spark.master", "local[2]", "spark.task.cpus", cpusOfATask),
            Progress.Display.NONE)
        .taskMemory();
  }
}
