<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.polyband</groupId>
    <artifactId>polyband-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>polyband-onnx</artifactId>
  <name>Polyband ONNX effect</name>

  <properties>
    <module.name>dev.polyband.onnx</module.name>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-engine</artifactId>
    </dependency>
    <!-- MIT. It brings native code for five platforms, so no other module may depend on this one. -->
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
      <version>1.23.2</version>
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
              <outputFile>${project.build.directory}/plugins/onnx.jar</outputFile>
              <artifactSet>
                <includes>
                  <include>com.microsoft.onnxruntime:onnxruntime</include>
                </includes>
              </artifactSet>
              <filters combine.children="append">
                <filter>
                  <artifact>com.microsoft.onnxruntime:onnxruntime</artifact>
                  <excludes>
                    <exclude>**/*.dSYM/**</exclude>
                    <exclude>**/*.pdb</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
