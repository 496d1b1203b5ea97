"""Words for time and status beyond English: to teach the reader a language, add them here.

Case and accents do not matter. A phrase is written without its spaces.
"""

TIME = """czasu godziny godzin trwałość żywotność часы часов длительность срок süresi ömür saat
    levensduur looptijd uren dagen levetid livslängd drifttid driftstid timmar käyttöaika tunnit
    životnost 时长 小时 天数 壽命 小時 期間 日数 시간 수명 기간 وقت الزمن زمن المدة ساعات"""
MAYBE_TIME = """tid aika süre zaman vida vita doba dni woche wochen monate jahre jour semaine
    semaines mois semana semanas meses giorno dag"""

STATUS = """stan situação situación toestand durum durumu tilstand tillstånd tila stav állapot 状態
    狀態 ステータス 상태 حالة الوضع"""
MAYBE_STATUS = """ergebnis résultat resultado risultato esito resultaat wynik результат исход sonuç
    tulos 結果 结果 결과 النتيجة"""

FAILED = """verstorben gestorben bruch gebrochen ereignis décès décédé événement rupture fallado
    fallido avería averiado fallecido muerte muerto evento falhou óbito morto morte avaria
    decesso deceduto rottura gefaald uitval uitgevallen overleden awaria uszkodzenie uszkodzony
    zgon zdarzenie отказал смерть умер событие відмова arıza arızalı ölüm öldü havari haveri svikt
    feilet fejlet död vika vikaantunut porucha 故障 破損 破断 死亡 失效 损坏 고장 사망 파손 فشل عطل
    وفاة"""
RUNNING = """überlebt lebend censurée vivant survivant censurada vivo suspenso sospeso gecensureerd
    levend cenzurowany cenzurowane ocenzurowany ucięty цензурировано цензурирован цензурированное
    sansürlü censurerad sensurert censureret sensuroitu 打切り 打ち切り 打切 未故障 未失效 删失 刪失
    截尾 存活 중도절단"""
NOT = """nicht kein ohne pas sans sin sem não senza niet geen nie bez не без ikke inte ej
    未 非 无 無 غير"""

# These are known as a cell's value, but say nothing as a header.
FAILED_VALUES = """kaputt tot enpanne horsservice cassé cassée mort morte décédée défaillante
    défectueux falló fallada fallida averiada roto rota muerta quebrado quebrou avariado falhado
    guasta rotto rotta fallito morta defect kapot dood storing uszkodzona uszkodzone zepsuty
    zepsuta zepsute niesprawny niesprawna niesprawne zmarł отказала отказало сломан неисправен
    неисправно вышелизстроя bozuk bozuldu arızalandı ölü trasig havererad død ødelagt rikki
    kuollut 故障あり 故障済 已故障 已失效 失败 解約 고장남 실패 معطل تالف متوفى"""
RUNNING_VALUES = """inbetrieb läuftnoch lebt funktioniert funktionsfähig keinausfall
    nichtausgefallen enservice enmarche enfonctionnement fonctionne envie vivante enservicio
    enuso enmarcha enfuncionamiento funcionando funciona operativo operativa viva suspendida
    emuso emserviço emoperação emfuncionamento operando inservizio infunzione inuso funzionante
    censurata inbedrijf ingebruik werkend werkt inleven działa działający pracuje sprawny sprawna
    sprawne żyje wużyciu weksploatacji работает вработе исправен исправно исправна жив
    приостановлено вэксплуатации працює çalışıyor çalışır sağlam sağ hayatta kullanımda idrift
    ibruk fungerar fungerer virker levande levende ilive käytössä toimii elossa vprovozu 稼働中
    稼動中 稼働 運転中 動作中 使用中 正常 生存 故障なし 未破断 运行 运行中 運行中 在用 在役 无故障
    右删失 정상 가동중 작동 작동중 사용중 생존 중단 관측중단 يعمل تعمل سليم حي
    قيدالتشغيل فيالخدمة"""

YES = "tak evet kyllä ano igen так はい 是 有 あり 예 네 نعم"
NO = "nie nee nej nei ei ne nem hayır ні いいえ 否 无 無 なし 아니오 아니요 لا"

COUNT = "liczba ilość aantal antal antall adet 数量 個数 台数 件数 수량 개수 العدد"
GROUP = """lieferant hersteller fournisseur fabricant proveedor fabricante fornecedor fornitore
    gruppo lote lotto leverancier groep dostawca producent grupa partia поставщик производитель
    группа партия tedarikçi grup leverantör leverandør grupp ryhmä メーカー ロット グループ 供应商
    厂家 批次 组别 공급업체 제조사 그룹 المورد المجموعة"""
