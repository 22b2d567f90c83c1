package org.punctum.core.audit;

import java.util.ArrayList;
import java.util.List;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.Linearisation;

/** The residuals of a signal's witnesses: all of them, the ordinary ones first. */
record Residuals(List<Residual> all, int ordinaryCount) {
  /** Leaves out the witnesses that cannot be solved. */
  static Residuals of(Evidence evidence, BlockModel model) {
    Linearisation block = new Linearisation(model);
    List<Residual> all = new ArrayList<>(evidence.ordinary().size() + evidence.bright().size());
    add(evidence.ordinary(), block, all);
    int ordinaryCount = all.size();
    add(evidence.bright(), block, all);
    return new Residuals(all, ordinaryCount);
  }

  List<Residual> ordinary() {
    return all.subList(0, ordinaryCount);
  }

  List<Residual> bright() {
    return all.subList(ordinaryCount, all.size());
  }

  private static void add(List<Witness> witnesses, Linearisation block, List<Residual> residuals) {
    for (Witness witness : witnesses) {
      if (block.at(witness.values())) {
        residuals.add(Residual.of(witness, block));
      }
    }
  }
}
