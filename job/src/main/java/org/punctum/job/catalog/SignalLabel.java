package org.punctum.job.catalog;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Shape;

/** What the result says of a signal whatever its pixels are: a catalog entry without addresses. */
public record SignalLabel(
    String id, Shape shape, int masks, long fingerprint, List<@Nullable Object> carried)
    implements Serializable {}
