package org.punctum.core.chain;

import java.io.Serializable;

/** Where a tile lies in its chain: the stretch before it, and the whole. */
public record Joint(Stretch before, Stretch whole) implements Serializable {}
