package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import java.util.Set;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.array.ArrayFile.Role;

/**
 * How raw frames become intensities: (raw − mean dark) / (gain × exposure), within a region.
 *
 * @param ignored which of the darks, flats and pixel masks in the frames' own files are not applied
 */
public record Corrections(
    FrameLayout layout,
    Crop crop,
    ValidValues.Overrides validity,
    Set<Role> ignored,
    ExposureCorrection exposure)
    implements Serializable {}
