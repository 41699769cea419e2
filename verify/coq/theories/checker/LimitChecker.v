(** The checker of assertions on the limit of a periodic or geometric landscape, and its soundness. *)

From CrowKimura Require Export LimitClaims.
From CrowKimura Require Import CycleTests LawTests.

(** Hints, none of them trusted. [between] is a rate from mu to mu_c that is not mu, unless the two are equal. *)
Record plan := Plan { fittest : Z; between : number; precision : Z; exact_turns : Z; last_term : Z }.

(** The last four belong to ConjectureChecker.v. *)
Inductive verdict :=
  | Accepted
  | BadRate
  | BadLandscape
  | NoPhase
  | PeakFails
  | ThresholdFails
  | PaperThresholdFails
  | PhaseFails
  | FormulasVerdictFails
  | MeanFitnessFails
  | PredictionFails
  | GapFails
  | EmptyingFails
  | FrequencyFails (class : Z)
  | GeneratingFunctionFails
  | BadBackRate
  | BoundFails (class : Z)
  | NotHeld
  | RungFails (N : Z).

Definition unless_true (test : bool) (failure : verdict) := if test then Accepted else failure.

Fixpoint first_failure {A} (judge : A -> verdict) (l : list A) : verdict :=
  match l with [] => Accepted | a :: rest => match judge a with Accepted => first_failure judge rest | other =>
    other end end.

Lemma first_failure_ok {A} (judge : A -> verdict) l :
  first_failure judge l = Accepted -> forall a, In a l -> judge a = Accepted.
Proof. induction l as [|b l IH]; [easy|]. simpl. destruct (judge b) eqn:E; try easy. intros H a [<- | ?]; auto. Qed.

Definition each_frequency (test : law_test) :=
  first_failure (fun '(Frequency j lower upper) => unless_true ((0 <=? j)%Z &? test j lower upper) (FrequencyFails j)).

Lemma each_frequency_ok {test claims j lower upper} :
  each_frequency test claims = Accepted -> In (Frequency j lower upper) claims -> (0 <= j)%Z /\
    test j lower upper = true.
Proof. intros H I%(first_failure_ok _ _ H). destruct (Z.leb_spec 0 j), test; easy. Qed.

(** The tests of (3.7) are set up only when an assertion needs them. The first is told the last class that it will
    see. *)
Record law_tests := LawTests { frequency_test : Z -> law_test; generating_test : list number -> list number -> bool }.

Definition tests_laws r mu (T : law_tests) :=
  forall a mass, peak r a -> total_weight r mu a mass ->
  let pi j := weight r mu a j / mass in
  (forall last, tests_law pi (frequency_test T last)) /\ forall n d, generating_test T n d = true -> is_quotient pi n d.

Section Judging.
  Variables (F : facts) (T : law_tests) (mu : bigQ).
  Local Open Scope exact_scope.
  Local Notation at_most := (top_at_most (cycle F) (cycle_length F)).
  Local Notation at_least := (top_at_least (cycle F) (cycle_length F)).

  Definition up_to_threshold nu := nu <=? 0 |? at_most nu (top F).
  Definition from_threshold nu := 0 <=? nu &? at_least nu (top F).

  Definition find_phase nu : option phase :=
    if mu <? nu then require up_to_threshold nu in Some Localised
    else if nu <? mu then require from_threshold nu in Some Delocalised
    else require up_to_threshold mu &? from_threshold mu in Some Critical.

  Definition powered nu := BigQ.power nu (cycle_length F).
  Definition below_paper := powered mu <? gaps_product F.

  (** Bounds on max (M, E(mu)). *)
  Definition level_within x y := (x <=? top F |? at_least mu x) &? top F <=? y &? at_most mu y.

  Definition empties which :=
    match which with Localised => false | Critical => negb below_paper | Delocalised => true end.

  Definition last_class := fold_right (fun '(Frequency j _ _) => Z.max j) 0%Z.

  Definition judge (which : phase) (claim : assertion) : verdict :=
    match claim with
    | PeakAt a => unless_true (match summit F with Some b => (a =? b)%Z | None => false end) PeakFails
    | MaximumRecurs => unless_true (if summit F then false else true) PeakFails
    | ThresholdIn lower upper =>
        unless_true (up_to_threshold (exact lower) &? from_threshold (exact upper)) ThresholdFails
    | PaperThresholdIn lower upper =>
        unless_true (0 <=? exact lower &? powered (exact lower) <=? gaps_product F &?
                     0 <=? exact upper &? gaps_product F <=? powered (exact upper)) PaperThresholdFails
    | Phase stated =>
        match stated, which with
        | Localised, Localised | Critical, Critical | Delocalised, Delocalised => Accepted
        | _, _ => PhaseFails
        end
    | BelowPaperThreshold => unless_true below_paper FormulasVerdictFails
    | NotBelowPaperThreshold => unless_true (negb below_paper) FormulasVerdictFails
    | FormulasHold => match which with Localised => Accepted | _ => FormulasVerdictFails end
    | FormulasFail => match which with Delocalised => Accepted | _ => FormulasVerdictFails end
    | MeanFitnessTends lower upper => unless_true (level_within (exact lower + mu) (exact upper + mu)) MeanFitnessFails
    | Predicted prediction => unless_true (exact prediction =? top F - mu) PredictionFails
    | ExceedsPredictionBy lower upper =>
        unless_true (0 <? exact lower &? level_within (exact lower + top F) (exact upper + top F)) GapFails
    | EveryClassEmpties => unless_true (empties which) EmptyingFails
    | FrequenciesTend claims =>
        match which with
        | Localised => each_frequency (frequency_test T (last_class claims)) claims
        | _ => let empty := empties which in
               each_frequency (fun _ lower upper => empty &? exact lower <=? 0 &? 0 <=? exact upper) claims
        end
    | LimitPoints claims =>
        match which, below_paper with
        | Critical, true =>
            let test := frequency_test T (last_class claims) in
            each_frequency (fun j lower upper => exact lower <=? 0 &? test j lower upper) claims
        | _, _ => FormulasVerdictFails
        end
    | GeneratingFunction n d =>
        unless_true (match which with Localised => generating_test T n d | _ => false end) GeneratingFunctionFails
    end.
End Judging.

Section Soundness.
  Context {r : Z -> R} {F : facts} {T : law_tests} {mu : bigQ} {mu_c : R}.
  Context (HF : facts_of r F) (HT : tests_laws r ⟦mu⟧ T) (Hmu : 0 < ⟦mu⟧) (Hc : threshold r mu_c).

  Let Hs := cycle_periodic r F HF.
  Let near := cycle_approached r F HF.
  Let HM := top_supremum r F HF.
  Let Hr : nearly_periodic r := ex_intro _ _ (ex_intro _ _ (conj Hs near)).
  Let Hb := nearly_periodic_bounded r Hr.

  Lemma up_to_threshold_ok nu : up_to_threshold F nu = true -> ⟦nu⟧ <= mu_c.
  Proof.
    unfold up_to_threshold. case exact_le_spec; rewrite ?exact_0, ?exact_1; intros Hnu H; [destruct Hc; lra|].
    destruct (tail_top_exists r ⟦nu⟧ Hb) as [E HE].
    generalize (top_at_most_ok Hs near HE _ H) (threshold_sides _ _ _ _ _ Hb Hc HM (Rlt_le _ _ Hnu) HE). lra.
  Qed.

  Lemma from_threshold_ok nu : from_threshold F nu = true -> mu_c <= ⟦nu⟧.
  Proof.
    intros [Hnu H]%both_ok. passed. destruct (tail_top_exists r ⟦nu⟧ Hb) as [E HE].
    generalize (top_at_least_ok Hs near HE _ H) (threshold_sides _ _ _ _ _ Hb Hc HM Hnu HE). lra.
  Qed.

  Lemma find_phase_ok nu : whenever (find_phase F mu nu) (fun which => in_phase which ⟦mu⟧ mu_c).
  Proof.
    unfold find_phase.
    case exact_lt_spec; [|case exact_lt_spec]; intros; apply whenever_require; cbn [whenever in_phase].
    - intros ?%up_to_threshold_ok. lra.
    - intros ?%from_threshold_ok. lra.
    - intros [?%up_to_threshold_ok ?%from_threshold_ok]%both_ok. lra.
  Qed.

  Lemma paper_sides : exists mu_star, sharp_radius r mu_star /\ forall nu, 0 <= ⟦nu⟧ ->
    (⟦nu⟧ < mu_star <-> ⟦powered F nu⟧ < ⟦gaps_product F⟧) /\ (⟦nu⟧ <= mu_star <-> ⟦powered F nu⟧ <= ⟦gaps_product F⟧).
  Proof.
    destruct (gaps_radius r F HF) as (x & sharp & <-). exists x. split; [easy|]. intros nu Hnu. pose proof (proj1 Hs).
    unfold powered. rewrite exact_power by lia.
    destruct (power_sides (Z.to_nat (cycle_length F)) _ _ Hnu (proj1 sharp) ltac:(lia)) as [[] | [[] | []]];
      repeat split; lra.
  Qed.

  Lemma below_paper_ok : exists mu_star, paper_threshold r mu_star /\
    if below_paper F mu then ⟦mu⟧ < mu_star /\ formulas_defined r ⟦mu⟧ else mu_star <= ⟦mu⟧ /\
      ~ formulas_defined r ⟦mu⟧.
  Proof.
    destruct paper_sides as (x & sharp & sides). exists x. split; [now apply sharp_radius_threshold|].
    destruct (sides mu ltac:(lra)) as [side _]. unfold below_paper.
    case exact_lt_spec; rewrite (proj2 sharp _ Hmu); lra.
  Qed.

  Lemma level_within_ok x y :
    level_within F mu x y = true -> exists level, mean_fitness_tends r ⟦mu⟧ (level - ⟦mu⟧) /\ ⟦x⟧ <= level <= ⟦y⟧.
  Proof.
    intros [low%either_ok [high%exact_le_ok tail]%both_ok]%both_ok. destruct (tail_top_exists r ⟦mu⟧ Hb) as [E HE].
    exists (Rmax ⟦top F⟧ E). split; [now apply mean_fitness_limit|]. apply (top_at_most_ok Hs near HE) in tail.
    split; [apply Rmax_Rle | now apply Rmax_lub]. destruct low; eauto using exact_le_ok, (top_at_least_ok Hs near HE).
  Qed.

  Lemma empties_ok which : in_phase which ⟦mu⟧ mu_c -> empties F mu which = true -> every_class_empties r ⟦mu⟧.
  Proof.
    destruct which; cbn [in_phase empties]; [easy | |]; intros H.
    - rewrite <- H in Hc. destruct (at_threshold r _ Hb Hc Hmu) as (a & _ & _ & _ & _ & diverges).
      destruct below_paper_ok as (x & _ & side). destruct below_paper; [easy|]. intros _. apply diverges, side.
    - now destruct (above_threshold r _ _ Hr Hc H) as (M & E & _ & _ & _ & _ & ? & _).
  Qed.

  Lemma frequencies_ok which claims :
    in_phase which ⟦mu⟧ mu_c -> judge F T mu which (FrequenciesTend claims) = Accepted ->
      asserted r ⟦mu⟧ (FrequenciesTend claims).
  Proof.
    intros Hphase H j lower upper I. pose proof (empties_ok which Hphase) as empty.
    destruct which; destruct (each_frequency_ok H I) as [Hj test].
    2, 3: passed; exists 0; split; [now apply empty | easy].
    destruct (below_threshold r _ _ Hb Hc (conj Hmu Hphase)) as (a & mass & Ha & Hmass & _ & limits & _).
    eexists. split; [now apply limits | now apply (HT a mass Ha Hmass) in test].
  Qed.

  Lemma limit_points_ok which claims :
    in_phase which ⟦mu⟧ mu_c -> judge F T mu which (LimitPoints claims) = Accepted ->
      asserted r ⟦mu⟧ (LimitPoints claims).
  Proof.
    cbn [judge]. destruct below_paper_ok as (x & _ & side). destruct which, below_paper; try easy.
    intros Hphase H j lower upper I eps Heps. destruct (each_frequency_ok H I) as [Hj [low test]%both_ok]. passed.
    destruct side as [_ (a & mass & Ha & Hmass)]. apply (HT a mass Ha Hmass) in test as [_ high]; [|easy].
    apply (ultimately_spec _ Hmu). cbn [in_phase] in Hphase.
    given (frequency_ceiling Hmu Ha (level_at_peak (mu := ⟦mu⟧) Hb Hc Ha ltac:(lra)) j eps Hmass Hj Heps).
    apply (ultimately_from 0). intros. lra.
  Qed.

  Lemma judge_ok which claim : in_phase which ⟦mu⟧ mu_c -> judge F T mu which claim = Accepted -> asserted r ⟦mu⟧ claim.
  Proof.
    intros Hphase. destruct claim; eauto using frequencies_ok, limit_points_ok; cbn [judge asserted].
    all: try match goal with |- unless_true ?test _ = _ -> _ => destruct test eqn:H; [intros _ | easy] end.
    - generalize (summit_peak r F HF). destruct summit; [|easy]. now apply Z.eqb_eq in H as ->.
    - generalize (summit_peak r F HF). now destruct summit.
    - apply both_ok in H as [low%up_to_threshold_ok high%from_threshold_ok]. rewrite exact_ok in low, high.
      now exists mu_c.
    - destruct paper_sides as (x & sharp%sharp_radius_threshold & sides). exists x. split; [easy|]. passed.
      generalize (sides (exact lower)) (sides (exact upper)). rewrite !exact_ok. intros [_ low] [high _]; try easy.
      split; [now apply low | apply Rnot_lt_le; rewrite high; lra].
    - exists mu_c. now destruct which0, which.
    - generalize below_paper_ok. now rewrite H.
    - generalize below_paper_ok. now destruct below_paper.
    - destruct which; try easy. intros _. now apply (below_threshold r _ mu_c).
    - destruct which; try easy. intros _.
      now destruct (above_threshold r _ _ Hr Hc Hphase) as (M & E & _ & _ & _ & _ & _ & ?).
    - apply level_within_ok in H as (x & limit & bounds). autorewrite with exact in bounds. eexists.
      split; [apply limit | split; lra].
    - passed. now exists ⟦top F⟧.
    - apply both_ok in H as [? (x & limit & bounds)%level_within_ok]. passed. autorewrite with exact in bounds.
      exists ⟦top F⟧, (x - ⟦top F⟧). replace (_ + (x - _)) with (x - ⟦mu⟧) by ring. do 3 (split; [easy|]). split; lra.
    - now apply (empties_ok which).
    - destruct which; try easy.
      destruct (below_threshold r _ _ Hb Hc (conj Hmu Hphase)) as (a & mass & Ha & Hmass & _ & limits & _).
      eexists. split; [exact limits | now apply (HT a mass Ha Hmass)].
  Qed.
End Soundness.

Definition read_landscape (l : landscape) (mu : number) (w : plan) : option (facts * law_tests) :=
  let bits := BigZ.of_Z (precision w) in
  match l with
  | Periodic head period =>
      let? F := periodic_facts head period (fittest w) in
      let law (_ : unit) := exact_law head period (exact mu) (match summit F with Some a => a | None => 0%Z end) in
      Some (F, LawTests (fun _ => periodic_test bits (exact_turns w) (entries head) (entries period) (law tt))
                        (fun n d => quotient_test (entries head) (entries period) (law tt) n d))
  | Formula (Power (Constant rho) Index) =>
      let? F := geometric_facts rho in Some (F, LawTests (geometric_test bits rho mu (last_term w)) (fun _ _ => false))
  | _ => None
  end.

Lemma read_landscape_ok l mu w :
  0 < value mu ->
  whenever (read_landscape l mu w) (fun '(F, T) =>
    (forall N, fitness_of N l = fitness_of 0 l) /\ facts_of (fitness_of 0 l) F /\
      tests_laws (fitness_of 0 l) (value mu) T).
Proof.
  intros Hmu. destruct l as [head period | | [| | | | |[rho| | | | | |] []|]]; try exact I.
  - apply (whenever_bind (periodic_facts_ok head period _)). intros F (Hq & early & HF). do 2 (split; [easy|]).
    rewrite <- exact_ok in *. intros a mass Ha Hmass. generalize (summit_peak _ F HF). destruct (summit F) as [b|].
    + intros <-%(peak_unique Ha).
      split; [intros last; now apply periodic_test_ok | intros n d; now apply quotient_test_ok].
    + intros recurs%recurring_radius. enough (⟦exact mu⟧ < 0) by lra. apply recurs; [easy | now exists a, mass].
  - apply (whenever_bind (geometric_facts_ok rho)). intros F [Hrho HF]. do 2 (split; [easy|]).
    intros a mass <-%(peak_unique (geometric_peak Hrho)) Hmass. split; [|easy]. intros last.
    now apply geometric_test_ok.
Qed.

Definition check (l : landscape) (mu : number) (claims : list assertion) (w : plan) : verdict :=
  if (0 <? exact mu)%exact then
    match read_landscape l mu w with
    | None => BadLandscape
    | Some (F, T) =>
        match find_phase F (exact mu) (exact (between w)) with
        | None => NoPhase
        | Some which => first_failure (judge F T (exact mu) which) claims
        end
    end
  else BadRate.

Theorem check_sound w l mu claims : check l mu claims w = Accepted -> as_N_grows l mu claims.
Proof.
  unfold check. case exact_lt_spec; [|easy]. rewrite ?exact_0, ?exact_1. intros Hmu.
  generalize (read_landscape_ok l mu w ltac:(now rewrite <- exact_ok)). destruct read_landscape as [[F T]|]; [|easy].
  unfold as_N_grows. rewrite <- (exact_ok mu). intros (fixed & HF & HT).
  destruct (threshold_exists (fitness_of 0 l)) as [mu_c Hc].
  { apply nearly_periodic_bounded. do 2 eexists. split; apply HF. }
  generalize (find_phase_ok (mu := exact mu) HF Hc (exact (between w))). destruct find_phase as [which|]; [|easy].
  intros Hphase H. split; [easy|]. intros claim I.
  apply (judge_ok HF HT Hmu Hc which _ Hphase (first_failure_ok _ _ H _ I)).
Qed.
