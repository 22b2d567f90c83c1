/** Φ: phases added up along a chain or around a ring, in stretches that join. */
package org.punctum.core.chain;
