package org.punctum.udfs.sql;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import scala.Option;

/** One SQL function, with the text that {@code DESCRIBE FUNCTION} shows. */
record SqlFunction(String name, String arguments, String help, UserDefinedFunction function) {
  static List<SqlFunction> all() {
    return List.of(
        new SqlFunction(
            "punctum_reconstruct",
            "rows, options",
            "Reconstructs one signal, and returns a struct of its shape, pixels and quality. rows is"
                + " collect_list(struct(*)) over its rows of an intensity table. options is written"
                + " as for punctum reconstruct, such as '--centered --estimator ml'.",
            Reconstruct.function()),
        new SqlFunction(
            "punctum_solve_blocks",
            "rows, options",
            "Solves the blocks of one tile, and returns a struct of their matrices Q, a survey for"
                + " punctum_pool_anchor and a tile for punctum_stitch. The arguments are those of"
                + " punctum_reconstruct.",
            SolveBlocks.function()),
        new SqlFunction(
            "punctum_pool_anchor",
            "survey",
            "Aggregates the surveys of a signal's tiles into its pool, for punctum_anchor and"
                + " punctum_stitch.",
            PoolAnchor.function()),
        new SqlFunction(
            "punctum_anchor",
            "pool",
            "Returns a struct of the anchor's amplitude, and the reason if the signal is rejected.",
            PooledSignal.anchorFunction()),
        new SqlFunction(
            "punctum_stitch",
            "tile, pool",
            "Returns a tile's entries with their common phase, as a struct of offset, re, im and"
                + " variance.",
            StitchTile.function()),
        new SqlFunction(
            "punctum_amplitude",
            "re, im",
            "Returns the moduli of a complex array.",
            Measures.amplitude()),
        new SqlFunction(
            "punctum_phase",
            "re, im",
            "Returns the phases of a complex array, in radians from -pi to pi.",
            Measures.phase()),
        new SqlFunction(
            "punctum_nmse",
            "re, im, truth_re, truth_im",
            "Returns the squared error after the best global phase, over the truth's energy.",
            Measures.nmse()));
  }

  /** Spark takes no text with a Java function, so its entry is registered again with one. */
  void register(SparkSession spark) {
    spark.udf().register(name, function);
    FunctionRegistry registry = spark.sessionState().functionRegistry();
    // Spark 4.3 keeps a session's functions under a longer name than 4.1 and 3.5 do.
    FunctionIdentifier qualified =
        new FunctionIdentifier(name, Option.apply("session"), Option.apply("system"));
    FunctionIdentifier id =
        registry.functionExists(qualified) ? qualified : new FunctionIdentifier(name);
    String usage = name + "(" + arguments + ") - " + help;
    ExpressionInfo info =
        new ExpressionInfo(
            PunctumSql.class.getName(), null, name, usage, "", "", "", "", "", "", "java_udf");
    var builder = registry.lookupFunctionBuilder(id).get();
    registry.dropFunction(id); // Otherwise Spark warns that it is replaced.
    registry.registerFunction(id, info, builder);
  }
}
