package org.punctum.core.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;

/** Masks other than the paper's. */
public final class OddMasks {
  private OddMasks() {}

  /** The paper's, with every coefficient 5 % and 5° off, one way or the other. */
  public static MaskSet flawed(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Mask> masks = new ArrayList<>();
    for (Mask mask : MaskSet.paper().masks()) {
      masks.add(new Mask(mask.a0().times(flaw(random)), mask.a1().times(flaw(random))));
    }
    return MaskSet.measured(masks);
  }

  public static MaskSet six() {
    List<Mask> masks = new ArrayList<>(flawed(0).masks());
    masks.add(new Mask(new Complex(0.8, 0.1), new Complex(0.6, 0)));
    masks.add(new Mask(new Complex(0.5, 0), new Complex(0, 0.9)));
    return MaskSet.measured(masks);
  }

  private static Complex flaw(SplittableRandom random) {
    return Complex.polar(
        random.nextBoolean() ? 1.05 : 0.95, Math.toRadians(random.nextBoolean() ? 5 : -5));
  }
}
