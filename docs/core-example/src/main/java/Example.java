import java.util.Locale;
import org.punctum.core.Punctum;
import org.punctum.core.optics.Optics;

/** Recovers the pixels 0.3 + 0.4i and -0.5 + 0.2i from their interference with a reference of 1. */
public class Example {
  public static void main(String[] args) {
    double[][] frames = {{1.85, 0.29}, {2.05, 1.69}, {0.65, 2.29}, {0.45, 0.89}};
    Punctum punctum = new Punctum().optics(Optics.REFERENCE).phaseSteps(0, 90, 180, 270);
    Punctum.Result result = punctum.referenceIntensity(1).reconstruct(1, 2, frames);
    for (int i = 0; i < 2; i++) {
      System.out.printf(Locale.ROOT, "%.3f %+.3fi%n", result.re()[i], result.im()[i]);
    }
  }
}
