<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.punctum</groupId>
    <artifactId>punctum-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>punctum-job</artifactId>
  <description>Commands, plans, reports and packaging.</description>

  <dependencies>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-datasets</artifactId>
    </dependency>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-udfs</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- target/punctum-VERSION-spark.jar, for spark-submit on any supported Spark and for the launcher. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <shadedArtifactAttached>true</shadedArtifactAttached>
              <shadedArtifactId>punctum</shadedArtifactId>
              <shadedClassifierName>spark</shadedClassifierName>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <!-- Every Spark has the first, and the second is only for compilers. -->
                <excludes>
                  <exclude>org.apache.commons:commons-math3</exclude>
                  <exclude>org.jspecify:jspecify</exclude>
                </excludes>
              </artifactSet>
              <!-- Spark and its users bring other versions of these. jlibdeflate must keep the names
                   that its native code binds. -->
              <relocations>
                <relocation>
                  <pattern>org.apache.commons.codec.</pattern>
                  <shadedPattern>org.punctum.shaded.commons.codec.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.csv.</pattern>
                  <shadedPattern>org.punctum.shaded.commons.csv.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.io.</pattern>
                  <shadedPattern>org.punctum.shaded.commons.io.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.rng.</pattern>
                  <shadedPattern>org.punctum.shaded.commons.rng.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.brotli.</pattern>
                  <shadedPattern>org.punctum.shaded.brotli.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.ejml.</pattern>
                  <shadedPattern>org.punctum.shaded.ejml.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.jtransforms.</pattern>
                  <shadedPattern>org.punctum.shaded.jtransforms.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.visnow.jlargearrays.</pattern>
                  <shadedPattern>org.punctum.shaded.jlargearrays.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>pabeles.</pattern>
                  <shadedPattern>org.punctum.shaded.pabeles.</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>CHANGES.md</exclude>
                    <exclude>LICENSE</exclude>
                    <exclude>META-INF/LICENSE*</exclude>
                    <exclude>META-INF/NOTICE*</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>**/module-info.class</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.punctum.job.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Title>Punctum</Implementation-Title>
                    <Implementation-Vendor>Punctum</Implementation-Vendor>
                    <Implementation-Version>${project.version}</Implementation-Version>
                  </manifestEntries>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/LICENSE</resource>
                  <file>${maven.multiModuleProjectDirectory}/LICENSE</file>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/NOTICE</resource>
                  <file>${maven.multiModuleProjectDirectory}/NOTICE</file>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Most tests are small enough to run on the driver. This runs them again on Spark. -->
    <profile>
      <id>integration</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>on-spark</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <excludedGroups>slow</excludedGroups>
                  <argLine>-Xmx2g -XX:TieredStopAtLevel=1 "@${maven.multiModuleProjectDirectory}/conf/jvm.options"</argLine>
                  <reportNameSuffix>on-spark</reportNameSuffix>
                  <systemPropertyVariables>
                    <spark.punctum.driverTasks>false</spark.punctum.driverTasks>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
