<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.polyband</groupId>
    <artifactId>polyband-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>polyband-cli</artifactId>
  <name>Polyband cli</name>

  <dependencies>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-designer</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-effects</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-jack</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-coding</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-formats</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/polyband.jar</outputFile>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE.txt</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>dev.polyband.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                    <!-- For VectorModule. -->
                    <Add-Exports>java.base/jdk.internal.module</Add-Exports>
                    <!-- For JNA, which JDK 24 and later would warn of. -->
                    <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.5.4</version>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <systemPropertyVariables>
                <polyband.root>${maven.multiModuleProjectDirectory}</polyband.root>
                <polyband.jar>${project.build.directory}/polyband.jar</polyband.jar>
                <polyband.tarsos>${project.basedir}/../plugins/tarsos/${build.folder}/plugins/tarsos.jar</polyband.tarsos>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
