package org.punctum.core.fringe;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.punctum.core.signal.Shape;

/**
 * What {@code self-calibrate} found, beside the steps. Each list has a value for each frame, but
 * those of the tilts are empty if they were left out.
 *
 * @param exposures relative to the first frame's
 * @param tiltsAcross the degrees by which a step grows from the image's left edge to its right
 * @param tiltsDown the same from its top to its bottom
 * @param reflection the size of each harmonic of the fringes over that of the one before
 */
public record FittedInstrument(
    List<Double> exposures,
    List<Double> tiltsAcross,
    List<Double> tiltsDown,
    double gamma,
    double reflection)
    implements Serializable {
  public static FittedInstrument of(FrameModel model, Shape shape) {
    List<Double> across = model.tiltsAcross(shape);
    List<Double> down = model.tiltsDown(shape);
    boolean tilted = Stream.concat(across.stream(), down.stream()).anyMatch(tilt -> tilt != 0);
    return new FittedInstrument(
        model.exposures(),
        tilted ? across : List.of(),
        tilted ? down : List.of(),
        model.gamma(),
        model.reflection());
  }
}
