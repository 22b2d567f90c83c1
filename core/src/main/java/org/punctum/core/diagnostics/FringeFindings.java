package org.punctum.core.diagnostics;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.fringe.FrameModel;
import org.punctum.core.fringe.FringeQuality;

/**
 * What a {@link FringeCheck} leaves for the tiles and for the signal's quality.
 *
 * @param error the NMSE that is expected beside the noise's
 * @param calibration the model to solve by, or null for the steps alone
 */
public record FringeFindings(
    double error, @Nullable FrameModel calibration, @Nullable FringeQuality maps)
    implements Serializable {
  static final FringeFindings NONE = new FringeFindings(0, null, null);
}
