<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/marc">
    <comment>Catalogue records</comment>
    <comment xml:lang="fr">Notices de catalogue</comment>
    <glob pattern="*.not"/>
    <glob pattern="*.mrc"/>
    <glob pattern="*.mrk"/>
  </mime-type>
  <mime-type type="application/x-vedette-bundle">
    <comment>Vedette exercises</comment>
    <comment xml:lang="fr">Série d’exercices Vedette</comment>
    <glob pattern="*.vedette-bundle"/>
  </mime-type>
</mime-info>
