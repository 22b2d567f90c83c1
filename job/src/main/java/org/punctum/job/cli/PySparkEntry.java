package org.punctum.job.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Syntax;
import org.punctum.job.dataframe.ResultFrames;
import org.punctum.job.engine.Engine;
import org.punctum.udfs.sql.PunctumSql;
import picocli.CommandLine.Mixin;

/**
 * What the Python package calls inside PySpark's Java. The methods are not static, because the jar
 * may have been added to a running session, where Py4J does not find a class by its name.
 */
public final class PySparkEntry {
  private static final class DataFrameOptions {
    @Mixin SettingOptions solver = new SettingOptions(Setting.ALL);
    @Mixin TableOptions table;
  }

  public void register(SparkSession spark) {
    PunctumSql.register(spark);
  }

  /** Takes the options as the command line writes them. */
  public ResultFrames reconstruct(Dataset<Row> intensities, List<String> arguments) {
    SparkSession spark = intensities.sparkSession();
    Engine engine =
        Engine.on(
            JavaSparkContext.fromSparkContext(spark.sparkContext()),
            spark.sessionState().newHadoopConf());
    try {
      DataFrameOptions options = Arguments.parse(new DataFrameOptions(), arguments);
      Cli cli = new Cli(engine, new PrintWriter(Writer.nullWriter()));
      SolverSettings settings = options.solver.values(cli).toSettings();
      return ResultFrames.reconstruct(intensities, options.table.layout(), settings);
    } catch (UsageException e) {
      throw new UsageException(Syntax.OPTIONS.spell(e.getMessage()));
    } catch (PunctumException e) {
      throw new PunctumException(Syntax.OPTIONS.spell(e.getMessage()), e);
    }
  }
}
