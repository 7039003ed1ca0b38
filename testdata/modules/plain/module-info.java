/** The least that an application needs. */
module example.plain {
    requires dev.polyband;
}
