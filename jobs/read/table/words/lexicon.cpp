// The words that are understood. A word that is missing here is not misread: it is left over, and
// quoted if it could matter. Accents and case do not count.

#include <array>

#include "jobs/read/table/words/senses.hpp"

namespace gumshoe::jobs {

std::span<const LexiconEntry> lexicon() {
  using enum Sense;
  static constexpr auto kEntries = std::to_array<LexiconEntry>({
      {{filler},
       "of|the|for|to|in|at|and|with|is|as|by|reported|stated|declared|claimed|submitted|"
       "associated|participating|final|effective|eff|level|mess|der|des|die|im|für|und|mit|bei|"
       "du|de|la|le|l|et|avec|del|el|en|con|para|do|da|di|mesure|medida|medición|medição|misura|"
       "angegebene|déclarée|déclaré|rapportée|reportado|reportada|declarado|declarada|effektive|"
       "effectifs|effectif|efectivos|измерения|измерений|测量|測定"},
      {{lab},
       "lab|labs|laboratory|laboratories|nmi|nmis|nmidi|participant|participants|institute|"
       "institution|lablabels|laboratoire|laboratoires|labo|laboratorio|laboratorios|labor|"
       "laboratorium|teilnehmer|institut|instituto|istituto|participante|participantes|inm|"
       "лаборатория|участник|институт|实验室|機関|試験所|研究所"},
      {{name},
       "name|label|acronym|country|id|code|labi|organisation|organization|land|pays|país|nom|"
       "nombre|sigle|sigla|código|kürzel"},
      {{value},
       "value|values|result|results|valeur|valeurs|résultat|résultats|wert|werte|messwert|"
       "ergebnis|resultat|valor|valores|resultado|resultados|valore|risultato|wynik|wartość|"
       "результат|значение|测量值|测量结果|结果|測定値|測定結果|結果"},
      {{value_vague}, "x|xi|measured|estimate|measurement|gemessen|gemessener|mesurée|medido"},
      {{value_vague, summary}, "mean|meanvalue"},
      {{value_weak, summary},
       "average|avg|mittelwert|mittel|moyenne|valeurmoyenne|media|promedio|valormedio|среднее|"
       "平均值|平均値|平均"},
      {{value_vague, difference}, "deviation|error"},
      {{value_weak, difference},
       "correction|offset|difference|bias|abweichung|messabweichung|differenz|korrektion|"
       "korrektur|écart|erreur|desviación|corrección|diferencia"},
      {{uncertainty},
       "uncertainty|uncertainties|uncert|unc|unsicherheit|unsicherheiten|incertitude|incertitudes|"
       "incert|incertidumbre|incertidumbres|incerteza|incertezza|incertezze|niepewność|"
       "onzekerheid|onzekerheden|osäkerhet|mätosäkerhet|usikkerhed|belirsizlik|"
       "bizonytalanság|неопределенность|不确定度|不確かさ|불확도"},
      {{standard},
       "standard|std|stand|st|type|estándar|típica|padrão|tipo|standardowa|стандартная|标准|標準"},
      {{combined},
       "combined|comb|overall|kombinierte|gesamt|composée|combinée|totale|combinada|combinata|"
       "суммарная|合成"},
      {{combined, summary}, "total"},
      {{expanded},
       "expanded|twicethe|doubled|twosigma|twostandarddeviations|exp|extended|ci|confidence|"
       "confidenceinterval|coverageinterval|"
       "erweiterte|"
       "erweitert|erw|élargie|élargies|expandida|expandidas|ampliada|estesa|estese|rozszerzona|"
       "uitgebreide|utvidgad|rozšířená|genişletilmiş|kiterjesztett|расширенная|扩展|拡張|확장"},
      {{relative},
       "relative|partsper|partsin|permille|promille|rel|fractional|relativ|relativa|relatives|"
       "relativas|percentage|względna|"
       "относительная|相对|相対"},
      {{absolute}, "absolute|abs|absolut|absolue|absoluta"},
      {{type_a}, "typea|typa|tipoa|statistical|stat|random"},
      {{type_b}, "typeb|typb|tipob|systematic|syst|sys"},
      {{scatter, summary},
       "sd|stdev|stddev|standarddeviation|stddeviation|standarddev|standardabweichung|stdabw|"
       "écarttype|desviaciónestándar|desviacióntípica"},
      {{scatter, relative}, "rsd|cv"},
      {{standard_error},
       "se|sem|standarderror|stderr|stderror|sdom|esdm|standardfehler|erreurtype|errorestándar"},
      {{count},
       "n|count|numberofmeasurements|numberofreadings|numberofreplicates|numberofobservations|"
       "noofmeasurements|noofreadings|noofreplicates|samplesize|anzahl|anzahldermessungen|"
       "nombredemesures|númerodemediciones|númerodemedidas"},
      {{replicate},
       "replicate|replicates|rep|repeat|repeats|repetition|repetitions|reading|readings|run|runs|"
       "trial|observation|observations|obs|measurements|determination|messung|messungen|messwerte|"
       "einzelwert|einzelwerte|wiederholung|wiederholungen|mesures|lecture|lectures|essai|réplica|"
       "réplicas|repetición|repeticiones|lectura|lecturas|mediciones"},
      {{coverage_factor},
       "k|ki|kp|coveragefactor|kfactor|erweiterungsfaktor|kfaktor|facteurdélargissement|"
       "factordecobertura|fatordeabrangência|коэффициентохвата|包含因子|包含係数"},
      {{dof},
       "dof|df|degreesoffreedom|degreeoffreedom|degoffreedom|degfreedom|dofeff|effdof|"
       "effectivedof|nu|nueff|veff|neff|\u03BD|\u03BDeff|\u03BDi|freiheitsgrade|freiheitsgrad|ddl|"
       "degrésdeliberté|degrédeliberté|gradosdelibertad|gl|gdl|grausdeliberdade|степенисвободы|"
       "自由度"},
      {{point},
       "point|points|measurementpoint|measuringpoint|testpoint|setpoint|punkt|punto|ponto|точка"},
      {{point_vague}, "measurand|nominal|nominalvalue"},
      {{condition},
       "frequency|freq|voltage|current|temperature|temp|pressure|humidity|rh|wavelength|energy|"
       "range|flow|flowrate|power|powerfactor|analyte|element|compound|nuclide|radionuclide|"
       "quantity|parameter|ambient|setvalue|nominalpressure|frequenz|spannung|strom|temperatur|"
       "druck|feuchte|wellenlänge|nennwert|sollwert|messgröße|fréquence|tension|courant|pression|"
       "humidité|valeurnominale|mesurande|grandeur|frecuencia|corriente|temperatura|presión|"
       "humedad|valornominal|mensurando|magnitud"},
      {{loop}, "loop|petal|schleife|boucle|pétale|lazo|bucle|pétalo"},
      {{loop_vague}, "artefact|artifact|travellingstandard|travelingstandard"},
      {{specimen},
       "serial|sn|device|sample|batch|cylinder|item|transferstandard|seriennummer|prüfling|probe|"
       "série|échantillon|étalon|muestra|patrón|group|gruppe|groupe|grupo"},
      {{date}, "date|dates|datum|fecha|дата|日期|測定日"},
      {{include},
       "include|included|inclusion|inkcrv|inreference|eligible|contributes|contributing|"
       "contributor|use|used|einbezogen|berücksichtigt|verwendet|inclus|incluse|retenu|utilisé|"
       "incluido|incluida|incluir|usado"},
      {{exclude},
       "exclude|excluded|exclusion|outlier|outliers|withdrawn|withdrew|rejected|omitted|omit|"
       "discarded|superseded|retracted|invalid|disregard|ausgeschlossen|ausreißer|zurückgezogen|"
       "exclu|exclue|exclus|aberrant|aberrante|retiré|excluido|excluida|excluir|atípico|retirado|"
       "donotuse|forinformationonly|informationonly|doesnotcontribute|исключен|исключена|除外|"
       "剔除"},
      {{negation}, "not|non|nicht|pas"},
      {{unit},
       "unit|units|einheit|einheiten|unité|unités|unidad|unidades|unidade|единица|单位|単位"},
      {{reference, summary},
       "kcrv|scrv|referencevalue|refvalue|xref|consensus|consensusvalue|assignedvalue|"
       "certifiedvalue|weightedmean|weightedaverage|wmean|referenzwert|bezugswert|"
       "valeurderéférence|valordereferencia|опорноезначение|参考值|参照値"},
      {{reference}, "reference|ref|rv|crv|certified|assigned|referenz|référence|referencia"},
      {{summary},
       "median|médiane|mediana|sum|summe|somme|suma|weighted|unweighted|arithmetic|grand|"
       "gewichteter|gewichtetes|gewichtet|arithmetischer|pondérée|arithmétique|ponderada|"
       "aritmética|minimum|maximum|birge|birgeratio|chi|chisquared|chisquare|χ"},
      {{derived},
       "doe|degreeofequivalence|degreesofequivalence|envalue|ennumber|enscore|zscore|zeta|score|"
       "weight|residual|contribution|äquivalenzgrad|degrédéquivalence|gradodeequivalencia"},
      {{index}, "no|nr|num|number|index|row|nummer|numéro|número|n°|nº|№|lfd"},
      {{remark},
       "remark|remarks|comment|comments|note|notes|status|description|bemerkung|bemerkungen|"
       "anmerkung|anmerkungen|kommentar|remarque|remarques|commentaire|commentaires|observaciones|"
       "comentario|comentarios|nota|notas|примечание|备注|備考"},
      {{harmless},
       "method|technique|instrument|equipment|traceability|contact|operator|email|region|rmo|city|"
       "year|month|time|period|source|page|continued|table|methode|verfahren|jahr|année|método|"
       "técnica|año"},
      {{component},
       "component|components|sourceofuncertainty|uncertaintysource|komponente|composante|"
       "componente"},
      {{sensitivity},
       "sensitivity|sensitivitycoefficient|sensitivitycoeff|senscoeff|sensitivitätskoeffizient|"
       "empfindlichkeitskoeffizient|coefficientdesensibilité|coeficientedesensibilidad"},
      {{distribution}, "distribution|probabilitydistribution|pdf|verteilung|loi|distribución"},
      {{half_width}, "halfwidth|halfwidths|semirange|halbbreite|demilargeur|semiamplitud"},
  });
  return kEntries;
}

}  // namespace gumshoe::jobs
