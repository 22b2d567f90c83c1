package org.punctum.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.sdp.Hermitian;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.sdp.Tree;

/**
 * The noisy program for Ψ or Φ as CSDP reads it: minimise c·y with Σ yᵢ·Fᵢ − F₀ ⪰ 0, in the sparse
 * SDPA format, where everything counts from 1.
 *
 * <p>CSDP has no Lorentz cone. So ‖r‖ ≤ t becomes [uₖ, rₖᵀ; rₖ, t·I] ⪰ 0 for the four values rₖ of
 * each block, and Σ uₖ ≤ t, which suits it better than one large arrow matrix.
 */
final class Csdp {
  private static final int MASKS = 4;

  private final StringBuilder entries = new StringBuilder();
  private final double[] cost;
  private final int[] sizes;

  /** The matrices that come first, before one for each block's share of the ball and their sum. */
  private final int cones;

  private final int blocks;

  /** The variables uₖ come last. */
  private Csdp(int variables, int blocks, int cones, int coneSize) {
    this.blocks = blocks;
    this.cones = cones;
    cost = new double[variables + blocks];
    sizes =
        IntStream.rangeClosed(0, cones + blocks)
            .map(i -> i < cones ? coneSize : i < cones + blocks ? MASKS + 1 : 1)
            .toArray();
    for (int block = 0; block < blocks; block++) {
      put(variables + 1 + block, cones + 1 + block, 1, 1, 1);
      put(variables + 1 + block, sizes.length, 1, 1, -1);
    }
  }

  /** The dual of PhaseLift: minimise ρ·t − b·y with I − Σ yₗ·vₗ·vₗ* ⪰ 0 and ‖y‖ ≤ t. */
  static Csdp dense(MeasurementVectors vectors, double[] intensities, double radius) {
    int count = vectors.count();
    int length = vectors.length();
    Csdp program = new Csdp(count + 1, length - 1, 1, 2 * length);
    for (int i = 1; i <= 2 * length; i++) {
      program.put(0, 1, i, i, -1);
    }
    for (int l = 0; l < count; l++) {
      program.cost[l] = -intensities[l];
      Hermitian outer = new Hermitian(length).addOuter(-1, vectors.get(l));
      for (int i = 0; i < length; i++) {
        for (int j = 0; j < length; j++) {
          program.put(l + 1, 1, 1 + i, 1 + j, outer.get(i, j).re());
          program.put(l + 1, 1, length + 1 + i, length + 1 + j, outer.get(i, j).re());
          program.put(l + 1, 1, 1 + i, length + 1 + j, -outer.get(i, j).im());
        }
      }
      program.putInBall(l + 1, l, 1);
    }
    program.cost[count] = radius;
    program.putRadius(count + 1, 1);
    return program;
  }

  /** The program over the diagonal and the tree's entries, with a 2×2 cone for each block. */
  static Csdp tree(Tree tree, double[] intensities, double radius) {
    int blocks = intensities.length / MASKS;
    Csdp program = new Csdp(3 * blocks + 1, blocks, blocks, 4);
    Arrays.fill(program.cost, 0, blocks + 1, 1);
    for (int block = 0; block < blocks; block++) {
      int[] q = {1 + tree.parent(block), 2 + block, 2 + blocks + block, 2 + 2 * blocks + block};
      for (int shift = 0; shift <= 2; shift += 2) {
        program.put(q[0], block + 1, shift + 1, shift + 1, 1);
        program.put(q[1], block + 1, shift + 2, shift + 2, 1);
        program.put(q[2], block + 1, shift + 1, shift + 2, 1);
      }
      program.put(q[3], block + 1, 1, 4, 1);
      program.put(q[3], block + 1, 2, 3, -1);
      for (int mask = 0, l = block; mask < MASKS; mask++, l += blocks) {
        double[] weights = MaskSet.paper().get(mask).lifted();
        for (int i = 0; i < q.length; i++) {
          program.putInBall(q[i], l, weights[i]);
        }
        program.putInBall(0, l, intensities[l]);
      }
    }
    program.putRadius(0, -radius);
    return program;
  }

  private void putInBall(int variable, int intensity, double value) {
    put(variable, cones + 1 + intensity % blocks, 1, 2 + intensity / blocks, value);
  }

  private void putRadius(int variable, double value) {
    for (int l = 0; l < MASKS * blocks; l++) {
      put(variable, cones + 1 + l % blocks, 2 + l / blocks, 2 + l / blocks, value);
    }
    put(variable, sizes.length, 1, 1, value);
  }

  private void put(int variable, int matrix, int row, int column, double value) {
    if (row <= column && value != 0) {
      entries.append(variable + " " + matrix + " " + row + " " + column + " " + value + "\n");
    }
  }

  void write(Path file) throws IOException {
    Files.writeString(
        file,
        String.join(
            "\n",
            Integer.toString(cost.length),
            Integer.toString(sizes.length),
            Arrays.stream(sizes).mapToObj(Integer::toString).collect(Collectors.joining(" ")),
            Arrays.stream(cost).mapToObj(Double::toString).collect(Collectors.joining(" ")),
            entries));
  }

  /** Runs CSDP on one thread, at its default tolerance of 1e-8, and returns the least trace. */
  static double solve(Path file) throws IOException, InterruptedException {
    ProcessBuilder command = new ProcessBuilder("csdp", file.toString()).redirectErrorStream(true);
    command.environment().put("OMP_NUM_THREADS", "1");
    Process process = command.start();
    String log = process.inputReader().lines().collect(Collectors.joining("\n"));
    process.waitFor();
    Matcher objective = Pattern.compile("Dual objective value: (\\S+)").matcher(log);
    if (!log.contains("Success") || !objective.find()) {
      throw new IOException("CSDP did not solve " + file + ":\n" + log);
    }
    return Math.abs(Double.parseDouble(objective.group(1)));
  }
}
