package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import org.punctum.datasets.detector.FrameLayout;

/**
 * How raw frames become intensities: (raw − mean dark) / (gain × exposure), within a region.
 *
 * @param ownMask whether to apply the pixel masks in the frames' own files
 */
public record Corrections(
    FrameLayout layout,
    Crop crop,
    ValidValues.Overrides validity,
    boolean ownMask,
    ExposureCorrection exposure)
    implements Serializable {}
