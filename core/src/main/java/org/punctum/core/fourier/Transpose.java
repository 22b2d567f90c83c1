package org.punctum.core.fourier;

/**
 * Copies between the rows of a row-major matrix and an array for each of its columns. Eight columns
 * go at a time, so that a row is visited once for every 32 bytes.
 */
final class Transpose {
  private Transpose() {}

  /** columns[j][i] ← scale·matrix[i, j], for {@code rows} rows from the index {@code first} on. */
  static void gather(float[] matrix, int first, int rows, float scale, float[][] columns) {
    int width = columns.length;
    int column = 0;
    for (; column + 8 <= width; column += 8) {
      gatherEight(matrix, first + column, rows, scale, columns, column);
    }
    for (; column < width; column++) {
      for (int row = 0; row < rows; row++) {
        columns[column][row] = scale * matrix[first + row * width + column];
      }
    }
  }

  /** matrix[i, j] ← columns[j][i], for {@code rows} rows from the index {@code first} on. */
  static void scatter(float[][] columns, float[] matrix, int first, int rows) {
    int width = columns.length;
    int column = 0;
    for (; column + 8 <= width; column += 8) {
      scatterEight(columns, column, matrix, first + column, rows);
    }
    for (; column < width; column++) {
      for (int row = 0; row < rows; row++) {
        matrix[first + row * width + column] = columns[column][row];
      }
    }
  }

  private static void gatherEight(
      float[] matrix, int first, int rows, float scale, float[][] columns, int column) {
    float[] c0 = columns[column];
    float[] c1 = columns[column + 1];
    float[] c2 = columns[column + 2];
    float[] c3 = columns[column + 3];
    float[] c4 = columns[column + 4];
    float[] c5 = columns[column + 5];
    float[] c6 = columns[column + 6];
    float[] c7 = columns[column + 7];
    for (int row = 0, at = first; row < rows; row++, at += columns.length) {
      c0[row] = scale * matrix[at];
      c1[row] = scale * matrix[at + 1];
      c2[row] = scale * matrix[at + 2];
      c3[row] = scale * matrix[at + 3];
      c4[row] = scale * matrix[at + 4];
      c5[row] = scale * matrix[at + 5];
      c6[row] = scale * matrix[at + 6];
      c7[row] = scale * matrix[at + 7];
    }
  }

  private static void scatterEight(
      float[][] columns, int column, float[] matrix, int first, int rows) {
    float[] c0 = columns[column];
    float[] c1 = columns[column + 1];
    float[] c2 = columns[column + 2];
    float[] c3 = columns[column + 3];
    float[] c4 = columns[column + 4];
    float[] c5 = columns[column + 5];
    float[] c6 = columns[column + 6];
    float[] c7 = columns[column + 7];
    for (int row = 0, at = first; row < rows; row++, at += columns.length) {
      matrix[at] = c0[row];
      matrix[at + 1] = c1[row];
      matrix[at + 2] = c2[row];
      matrix[at + 3] = c3[row];
      matrix[at + 4] = c4[row];
      matrix[at + 5] = c5[row];
      matrix[at + 6] = c6[row];
      matrix[at + 7] = c7[row];
    }
  }
}
