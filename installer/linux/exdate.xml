<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-exdate-case">
    <comment>Exdate case</comment>
    <comment xml:lang="fr">Dossier Exdate</comment>
    <icon name="exdate"/>
    <glob pattern="*.exdate"/>
  </mime-type>
</mime-info>
