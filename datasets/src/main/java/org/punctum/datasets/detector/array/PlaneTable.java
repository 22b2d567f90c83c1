package org.punctum.datasets.detector.array;

import java.io.Serializable;

/**
 * Says that frame {@code frames[i]} of a stack lies at {@code places[i]} along some axes. A place
 * that no frame has was dropped, or is in another file.
 *
 * @param image is the same in all files of a folder that hold frames along these axes, and empty if
 *     only this file does
 */
public record PlaneTable(String image, FrameAxes axes, long[] frames, long[] places)
    implements Serializable {}
