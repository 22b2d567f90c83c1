/**
 * What Pohl, Yang and Boche, "Phase Retrieval from Low-Rate Samples" (2014), prove: tight frames of
 * any order, error bounds, the conditions for recovery by a semidefinite program, and the sampling
 * that the optics need. Each is a function that can be checked against a simulation.
 */
package org.punctum.core.theory;
