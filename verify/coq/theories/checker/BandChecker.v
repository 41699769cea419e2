(** The checker for certificates of the kind `converge` on a periodic or geometric landscape, and its soundness. *)

From CrowKimura Require Export ConvergenceOrder BandFrequencies.

Inductive verdict :=
  | Accepted | BadRate | NoPeak | BadOrder | BadWindow | ClosureFails | UpperBoundFails | LowerBoundFails
  | LimitFails | MeanFitnessFails | RateFails | NoFrequencies | FrequencyFails (class : Z).

Record bounds := Bounds { lower_end : number; upper_end : number }.

(** The certificate's witness, with the precision in bits and a guess at the peak. None of it is trusted. *)
Record plan := Plan {
  precision : Z; peak : Z; bracket : bounds; first_closed : Z; last_pivot : Z; spare : number; first_pivot : number
}.

Local Notation "'unless' a 'answer' v ; b" := (if a then b else v) (at level 200, right associativity, only parsing).

Definition exactly_le (x y : bigQ) : bool := relates LessEqual (BigQ.compare x y).

Lemma exactly_le_ok x y : exactly_le x y = true -> of_rational x <= of_rational y.
Proof. unfold exactly_le. rewrite compare_ok. unfold order. repeat destruct Rlt_dec; (easy || lra). Qed.

Section Checking.
  Variables (bits : bigZ) (m : nat) (N0 : Z) (w : plan).
  Local Notation a := (peak w).
  Local Notation n0 := (first_closed w).
  Local Notation n := (last_pivot w).
  Local Notation kappa_low := (lower_end (bracket w)).
  Local Notation kappa_high := (upper_end (bracket w)).

  Definition surplus_range (K : constants) : interval :=
    through (integer 0) (minimum (Mu K) (mul bits (enclose bits kappa_high) (T0 K))).

  Definition spill_range (K : constants) (least : float) : option interval :=
    let? G := div_positive bits (small_power bits (Mu K) 2)
                                (mul bits (mul bits (integer 4) (enclose bits (spare w))) (point least)) in
    Some (mul bits (mul bits (integer 2) (root_above bits G)) (add bits (integer 1) G)).

  Definition proves_frequency (F : Z -> option interval) (claim : frequency) : bool :=
    let (j, lower, upper) := claim in
    unless ((0 <=? j) && (j <=? N0) && (j <? n))%Z answer false;
    match F j with
    | Some Q => at_most (hi (enclose bits lower)) (lo Q) && at_most (smaller (hi Q) one) (lo (enclose bits upper))
    | None => false
    end.

  Definition check_frequencies P K (least : float) (e : Z -> float) (claims : list frequency) : verdict :=
    if claims then Accepted else
    let d := left_pivots_to bits P K a m (enclose bits kappa_low) in
    match (let? Spill := spill_range K least in law bits P K a m n0 n (surplus_range K) Spill d e) with
    | None => NoFrequencies
    | Some F =>
        match find (fun claim => negb (proves_frequency F claim)) claims with
        | Some (Frequency j _ _) => FrequencyFails j
        | None => Accepted
        end
    end.

  Definition check_claims P K (mu : number) (limit mean rate : bounds) (then_frequencies : unit -> verdict) : verdict :=
    let L := difference (top P) mu in
    let room := around bits (exactly Sub (exact (upper_end mean)) L) in
    unless exactly_le (exact (lower_end limit)) L && exactly_le L (exact (upper_end limit)) answer LimitFails;
    unless exactly_le (exact (lower_end mean)) L && at_most (hi (surplus_range K)) (lo room) answer MeanFitnessFails;
    unless holds LessEqual (lower_end rate) kappa_low && holds LessEqual kappa_high (upper_end rate) answer RateFails;
    then_frequencies tt.

  Definition check_profile P (mu : number) (limit mean rate : bounds) (claims : list frequency) : verdict :=
    unless (a <? N0)%Z answer NoPeak;
    unless root_fits P a m answer BadOrder;
    unless ((tail_start P <=? n0) && (n0 <=? n))%Z answer BadWindow;
    let K := constants_of bits mu m N0 in
    match closure bits P K (enclose bits (spare w)) (lo (enclose bits (first_pivot w))) n0 n with
    | None => ClosureFails
    | Some (least, last) =>
        let e := right_pivots_from bits P K m (enclose bits kappa_high) n last in
        unless every (fun j => is_pos (e j)) 0 (n - 1) answer UpperBoundFails;
        unless holds Less 0 kappa_low && test_below bits P K a m (enclose bits kappa_low) answer LowerBoundFails;
        check_claims P K mu limit mean rate (fun _ => check_frequencies P K least e claims)
    end.

  Variables (r : Z -> R) (mu : number) (P : profile).
  Local Notation s := (Setting r (value mu) a m).
  Local Notation L := (r a - value mu).
  Local Notation holds_in b x := (within (lower_end b) (upper_end b) x).
  Hypothesis HP : describes s P.

  Section Confirmed.
    Variables (K : constants) (least : float) (y : Z -> R) (e : Z -> float).
    Local Notation found := (Witness (value kappa_low) (value kappa_high) n0 n (value (spare w)) least y e).
    Hypotheses (HK : constants_for s N0 K) (Hw : band_hypotheses s N0 found) (Hstart : (tail_start P <= n0)%Z).

    Lemma surplus_range_ok x : 0 <= x <= most_surplus s N0 found -> x ∈ surplus_range K.
    Proof. apply through_ok; [apply integer_ok|]. apply minimum_ok, mul_ok, HK; [apply HK | apply enclose_ok]. Qed.

    Lemma spill_range_ok : whenever (spill_range K least) (inside (spill s found)).
    Proof.
      eapply whenever_bind.
      - apply (div_positive_ok bits (y := 4 * value (spare w) * least) (small_power_ok bits _ _ 2 (Mu_ok _ _ _ HK))).
        auto with enclosure.
      - intros G [pos HG]. apply mul_ok, add_ok; [|apply integer_ok | exact HG].
        apply mul_ok, root_above_ok; [apply integer_ok | | exact HG].
        apply le_div_of_mul; [exact pos|]. rewrite Rmult_0_l. apply pow2_ge_0.
    Qed.

    Lemma check_frequencies_ok claims N lambda p :
      (N0 <= N)%Z -> equilibrium (models_of s N) lambda p ->
      check_frequencies P K least e claims = Accepted -> frequencies p claims.
    Proof.
      intros HN He. unfold check_frequencies. destruct claims as [|first others]; [now intros _ ? ? ? []|].
      set (known := bind _ _).
      assert (H : whenever known (fun F => forall j, (0 <= j <= N0)%Z -> (j < n)%Z -> whenever (F j) (inside (p j)))).
      { apply (whenever_bind spill_range_ok). intros Spill HSpill.
        apply (law_ok bits HP HK Hw HN He Hstart surplus_range_ok HSpill); [|easy].
        intros j. apply (left_pivots_ok bits HP HK), enclose_ok. }
      destruct known as [F|]; [|easy]. destruct find as [[]|] eqn:none; [easy|].
      intros _ j lower upper Hin%(find_none _ _ none)%negb_false_iff. revert Hin. cbn [proves_frequency].
      destruct (_ && _) eqn:Hj; [|easy]. rewrite !andb_true_iff, !Z.leb_le, Z.ltb_lt in Hj. destruct Hj as [Hj Hjn].
      specialize (H j Hj Hjn). destruct (F j) as [Q|]; [destruct H | easy].
      intros [?%at_most_le ?%at_most_le]%andb_prop.
      destruct (enclose_ok bits lower), (enclose_ok bits upper). enough (p j <= smaller (hi Q) one) by (split; lra).
      apply smaller_ge; [easy|]. rewrite one_real. apply (frequency_le_1 He). simpl. lia.
    Qed.

    Lemma check_claims_ok limit mean rate claims :
      check_claims P K mu limit mean rate (fun _ => check_frequencies P K least e claims) = Accepted ->
      holds_in limit L /\ converges_at_order (models_of s) (root m) L /\
      from_length every_length (models_of s) N0 (fun N lambda p =>
        holds_in mean lambda /\ holds_in rate (root m N * (lambda - L)) /\ frequencies p claims).
    Proof.
      unfold check_claims. set (exact_limit := difference _ _). set (room := exactly Sub _ _).
      assert (HL : of_rational exact_limit = L) by (unfold exact_limit; now rewrite difference_ok, (top_ok _ _ HP)).
      destruct (around_ok bits room) as [Hroom _]. unfold room at 2 in Hroom.
      rewrite exactly_ok, exact_ok, HL in Hroom. cbn [operate] in Hroom.
      destruct (_ && _) eqn:A; [apply andb_prop in A as [A%exactly_le_ok A'%exactly_le_ok] | easy].
      destruct (_ && _) eqn:B; [apply andb_prop in B as [B%exactly_le_ok B'%at_most_le] | easy].
      destruct (_ && _) eqn:C; [apply andb_prop in C as [C%holds_ok C'%holds_ok] | easy].
      rewrite exact_ok, HL in A, A', B. intros accepted. split; [easy|].
      split; [split; [exact (band_limit _ _ _ Hw)|]|].
      - exists N0, (value kappa_low), (value kappa_high). split; [apply Hw|]. intros N HN _.
        destruct (theorem_8 _ _ _ Hw N HN I) as [? H]. split; [easy|]. now intros lambda p []%H.
      - intros N HN _. destruct (theorem_8 _ _ _ Hw N HN I) as [? H]. split; [easy|]. intros lambda p He.
        destruct (H _ _ He) as [kappa delta _ _ _ _ _ _].
        destruct (surplus_range_ok (surplus s lambda)) as [_ most]; [lra|].
        unfold surplus in kappa, delta, most. cbn [landscape_of mu_of peak_of root_of low high] in kappa, delta, most.
        do 2 (split; [split; lra|]). now apply (check_frequencies_ok claims N lambda).
    Qed.
  End Confirmed.

  Lemma check_profile_ok limit mean rate claims :
    0 < value mu -> check_profile P mu limit mean rate claims = Accepted ->
    holds_in limit L /\ converges_at_order (models_of s) (root m) L /\
    from_length every_length (models_of s) N0 (fun N lambda p =>
      holds_in mean lambda /\ holds_in rate (root m N * (lambda - L)) /\ frequencies p claims).
  Proof.
    intros Hmu. unfold check_profile. destruct (tail_ok _ _ HP) as [Ha _]. cbn [peak_of] in Ha.
    case Z.ltb_spec; [intros HN | easy]. destruct root_fits eqn:Hs; [apply (root_fits_ok HP Hmu) in Hs | easy].
    destruct (_ && _) eqn:order; [rewrite andb_true_iff, !Z.leb_le in order | easy].
    pose proof (constants_of_ok bits r mu a m N0 ltac:(lia)) as HK. set (K := constants_of _ _ _ _) in *.
    set (pivot := lo (enclose bits (first_pivot w))).
    generalize (closure_ok bits HP HK pivot n0 n (enclose_ok bits (spare w)) (proj1 order)).
    destruct closure as [[least last]|]; [intros (y & closed & meet) | easy].
    destruct every eqn:above; [apply (right_pivots_ok bits HP HK _ _ (enclose_ok bits _)) in above | easy].
    destruct (_ && _) eqn:E; [apply andb_prop in E as [pos%holds_ok under] | easy]. rewrite value_0 in pos.
    apply (test_below_ok bits HP HK Hmu ltac:(lia) (enclose_ok bits _)) in under.
    apply (check_claims_ok K least y); [easy | | easy].
    split; cbn [peak_of low high start window margin least_pivot tail_pivot right_pivot]; try easy; [lia|].
    unfold right_pivots_from. now rewrite leftwards_last.
  Qed.
End Checking.

(** The order of convergence is 1 / N^(1/m). *)
Definition check l (mu : number) (m : nat) (N0 : Z) (limit mean rate : bounds) claims (w : plan) : verdict :=
  let bits := BigZ.of_Z (precision w) in
  unless holds Less 0 mu answer BadRate;
  match profile_of bits (peak w) l (last_pivot w + 1) with
  | Some P => check_profile bits m N0 w P mu limit mean rate claims
  | None => NoPeak
  end.

Theorem check_sound m w l mu N0 limit_low limit_high mean_low mean_high rate_low rate_high claims :
  check l mu m N0 (Bounds limit_low limit_high) (Bounds mean_low mean_high) (Bounds rate_low rate_high) claims w
    = Accepted ->
  let models N := model_of N l (PerSite mu mu) in
  exists limit,
    within limit_low limit_high limit /\
    converges_at_order models (root m) limit /\
    from_length every_length models N0 (fun N lambda p =>
      within mean_low mean_high lambda /\
      within rate_low rate_high (root m N * (lambda - limit)) /\
      frequencies p claims).
Proof.
  unfold check. destruct holds eqn:Hmu; [apply holds_ok in Hmu; rewrite value_0 in Hmu | easy].
  generalize (profile_of_ok (BigZ.of_Z (precision w)) (value mu) (peak w) m l (last_pivot w + 1)).
  destruct profile_of as [P|]; [intros [fixed HP] accepted | easy]. cbv zeta.
  replace (fun N => model_of N l (PerSite mu mu)) with (models_of (Setting (fitness_of 0 l) (value mu) (peak w) m))
    by exact (f_equal (fun r N => crow_kimura N (r N) (value mu) (value mu)) (eq_sym fixed)).
  eexists. exact (check_profile_ok _ _ _ _ _ _ _ HP _ _ _ _ Hmu accepted).
Qed.
