/** Estimates the anchor, the one entry that all blocks of Ψ have in common. */
package org.punctum.core.anchor;
