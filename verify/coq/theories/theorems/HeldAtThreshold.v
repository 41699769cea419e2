(** At mu = mu_c < mu*, a peak that is flat enough keeps all the mass: Theorem E of docs/conjectures.md.

    The peak lifts lambda by more than mu / N, which is the most that the tail can. That margin bounds the far classes
    by a multiple of N times any earlier one, and the classes up to a small fraction of N fall geometrically. *)

From CrowKimura Require Export Threshold PeriodicLaw.

(** For a periodic tail the infimum E is attained, right from the start of the period. *)
Lemma periodic_form {r h q mu E} :
  periodic_from r h q -> tail_top r mu E -> forall u a k, (h <= a)%Z -> 0 <= form r mu E u a k.
Proof.
  intros Hr [above _] u a k Ha. set (S := sum (fun j => u j ^ 2) a (a + Z.of_nat k)).
  assert (0 <= S) by (apply sum_nonneg; auto using pow2_ge_0). apply le_by_margin. intros eps Heps.
  assert (small : 0 < eps / (S + 1)) by (apply Rdiv_lt_0_compat; lra).
  destruct (above (E + eps / (S + 1)) ltac:(lra)) as [n tail]. pose proof (proj1 Hr). set (c := Z.abs (n - a)).
  generalize (tail (fun j => u (j - c * q)%Z) (a + c * q)%Z k ltac:(nia)).
  rewrite form_shift, (form_agree _ _ _ _ u) by (intros; f_equal; lia).
  generalize (form_compare 1 0 (fun j => r (j + c * q)%Z) mu (E + eps / (S + 1)) r mu (E + eps / (S + 1)) u a k
    ltac:(lra)
                ltac:(intros; cbv beta; rewrite (periodic_from_multiple Hr) by lia; lra)).
  rewrite (form_level r). fold S. assert (eps / (S + 1) * (S + 1) = eps) by (field; lra). lra.
Qed.

Lemma times_power_le sigma k : 0 <= sigma < 1 -> IZR (Z.of_nat k + 1) * sigma ^ k <= / (1 - sigma).
Proof.
  intros H. apply Rmult_le_reg_r with (1 - sigma); [lra|]. rewrite Rinv_l, plus_IZR by lra.
  enough ((IZR (Z.of_nat k) + 1) * sigma ^ k * (1 - sigma) + sigma * sigma ^ k <= 1)
    by (generalize (Rmult_le_pos sigma _ (proj1 H) (pow_le _ k (proj1 H))); lra).
  induction k as [|k IH]; [simpl; lra|]. rewrite Nat2Z.inj_succ, succ_IZR. cbn [pow].
  generalize
    (Rmult_le_pos _ _ (Rmult_le_pos (IZR (Z.of_nat k) + 1) _ ltac:(generalize (IZR_le 0 (Z.of_nat k) ltac:(lia)); lra)
                (pow_le _ k (proj1 H))) (pow2_ge_0 (1 - sigma))). lra.
Qed.

Section FiniteN.
  Context {N : Z} {r : Z -> R} {mu lambda : R} {p : Z -> R}.
  Context (HN : (1 <= N)%Z) (Hmu : 0 < mu) (He : equilibrium (crow_kimura N r mu mu) lambda p).
  Context {h : Z} {M gamma D : R} (Hh : (1 <= h)%Z) (Hgamma : 0 < gamma) (HD : 0 < D).
  Context (tail : forall u a k, (h <= a)%Z -> 0 <= form r mu M u a k)
    (margin : M + mu / IZR N + gamma / IZR N <= lambda + mu).
  Context (gaps : forall j, (h <= j)%Z -> lambda + mu - r j <= D).
  Local Notation below := (below N r mu p).

  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).

  (** The form stays positive with one more class in front, and that bounds the pivot away from 0. *)
  Lemma pivot_floor j : (h <= j < N)%Z -> mu ^ 2 / (4 * D) <= below (j + 1).
  Proof.
    intros Hj. assert (Hp : 0 < p (j + 1)%Z) by (apply (frequency_pos He); simpl; lia).
    pose proof (Rdiv_lt_0_compat _ _ Hmu N_pos) as slow. pose proof (Rdiv_lt_0_compat _ _ Hgamma N_pos).
    set (t := mu / (2 * D) * p (j + 1)%Z). set (u i := if (i =? j)%Z then t else p i). set (k := Z.to_nat (N - j - 1)).
    assert (Ht : 0 < t) by (apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat|]; lra).
    generalize (tail u j (S k) (proj1 Hj)).
    generalize (form_compare 1 (mu / IZR N) r mu M r (mu + mu / IZR N) (lambda + mu) u j (S k) ltac:(lra) ltac:(intros;
      lra)).
    rewrite (form_step r (mu + _)), (form_agree _ _ _ u p k), (form_at_equilibrium HN He)
      by (lia || (intros; unfold u; now compare_classes)).
    replace (u j) with t by (unfold u; now compare_classes).
    replace (u (j + 1)%Z) with (p (j + 1)%Z) by (unfold u; now compare_classes).
    intros. apply Rmult_le_reg_r with (p (j + 1)%Z ^ 2); [now apply pow_lt|].
    replace (below (j + 1) * _) with (from_below (crow_kimura N r mu mu) p (j + 1) * p (j + 1)%Z)
      by (unfold Inflow.below; field; lra).
    replace (_ / (4 * D) * _) with (mu * t * p (j + 1)%Z - D * t ^ 2) by (unfold t; field; lra).
    generalize (Rmult_le_compat_r _ _ _ (pow2_ge_0 t) (gaps j (proj1 Hj)))
      (Rmult_lt_0_compat _ _ slow (Rmult_lt_0_compat _ _ Ht Hp)). lra.
  Qed.

  Lemma inflow_le_mu j : (0 <= j < N)%Z -> below (j + 1) * p (j + 1)%Z <= mu * p j.
  Proof.
    intros Hj. rewrite <- (below_flow He), Z.add_simpl_r by lia.
    apply Rmult_le_compat_r; [apply Rlt_le, (frequency_pos He); simpl; lia|].
    apply Rmult_le_reg_r with (1 := N_pos). simpl. replace (_ / _ * _) with (mu * (IZR N - IZR j)) by (field; lra).
    apply Rmult_le_compat_l; [lra|]. generalize (IZR_le 0 j ltac:(lia)). lra.
  Qed.

  (** Back mutation takes little from a class near the start. *)
  Lemma early_pivot j : (h <= j < N)%Z -> M - r j - 4 * D * (IZR (j + 1) / IZR N) <= below j.
  Proof.
    intros Hj. pose proof (Rdiv_lt_0_compat _ _ Hmu N_pos). pose proof (Rdiv_lt_0_compat _ _ Hgamma N_pos).
    enough (above N r mu p j <= 4 * D * (IZR (j + 1) / IZR N)) by (generalize (inflow_sum HN He j ltac:(lia)); lra).
    apply Rmult_le_reg_r with (mu ^ 2 / (4 * D)); [apply Rdiv_lt_0_compat; [apply pow_lt|]; lra|].
    apply Rle_trans
      with (1 := Rmult_le_compat_l _ _ _ (Rlt_le _ _ (above_pos HN Hmu He j ltac:(lia))) (pivot_floor j Hj)).
    rewrite (inflow_product HN He) by lia. apply Rle_trans with (1 := beta_le N mu j (N * (j + 1)) ltac:(nia)).
    right. rewrite mult_IZR. field. lra.
  Qed.

  Lemma far_classes m : (h <= m <= N)%Z -> sum p (m + 1) N <= IZR N * (mu / gamma * IZR N * p m).
  Proof.
    intros Hm. pose proof (Rdiv_lt_0_compat _ _ Hgamma N_pos) as Heta. set (B := mu / gamma * IZR N * p m).
    assert (HB : 0 < B)
      by (repeat apply Rmult_lt_0_compat; auto using Rinv_0_lt_compat; apply (frequency_pos He); simpl; lia).
    apply Rle_trans with (sum (fun j => - B * IZR j - - B * IZR (j + 1)) (m + 1) N).
    2: { rewrite (sum_telescope (fun j => - B * IZR j)), !plus_IZR by lia.
         generalize (Rmult_le_pos B (IZR m) ltac:(lra) (IZR_le 0 m ltac:(lia))). lra. }
    apply sum_le. intros j Hj. rewrite plus_IZR. enough (p j <= B) by lra. apply Rsqr_incr_0_var; [|lra].
    rewrite !Rsqr_pow2.
    apply Rle_trans with (sum (fun i => p i ^ 2) (m + 1) N);
      [apply (sum_term_le (fun i => p i ^ 2)); auto using pow2_ge_0|].
    apply Rmult_le_reg_l with ((gamma / IZR N) ^ 2); [now apply pow_lt|].
    replace (_ * B ^ 2) with (mu ^ 2 * p m ^ 2) by (unfold B; field; lra).
    generalize (squares_shrink HN Hmu He Hh Heta tail margin m ltac:(lia)). rewrite (sum_first _ m) by lia. lra.
  Qed.
End FiniteN.

Section Landscape.
  Context {r : Z -> R} {mu : R} {a h q : Z} (Hmu : 0 < mu) (Ha : peak r a) (Hh : (a < h)%Z) (Hr : periodic_from r h q).
  Context (level : null r mu (fun _ lambda _ => lambda + mu - r a)).

  (** N beta_j tends to mu^2 (j + 1), and lambda + mu - r_k to the gap of class k. *)
  Lemma coupling_beats j k c :
    0 <= c -> c * (r a - r k) < mu ^ 2 * IZR (j + 1) ->
    ultimately r mu (fun N lambda _ => c * (lambda + mu - r k) < IZR N * beta N mu j).
  Proof.
    intros Hc H.
    given (null_between _ (null_plus (null_scal c level) (null_reciprocal (mu ^ 2 * IZR (j + 1) * IZR j)))
      (Rlt_Rminus _ _ H)).
    beyond 0%Z as N lambda p He. assert (0 < IZR N) by (apply IZR_lt; lia).
    replace (IZR N * beta N mu j) with (mu ^ 2 * IZR (j + 1) - mu ^ 2 * IZR (j + 1) * IZR j / IZR N); [lra|].
    unfold beta. rewrite mult_IZR, minus_IZR. field. lra.
  Qed.

  Lemma lift_from_above j c :
    (0 <= j)%Z -> 0 <= c -> c * (r a - r (j + 1)%Z) < mu ^ 2 * IZR (j + 1) ->
      ultimately r mu (fun N _ p => c <= IZR N * above N r mu p j).
  Proof.
    intros Hj Hc H. given (coupling_beats j (j + 1) c Hc H). apply (ultimately_from (j + 1)). intros N lambda p HN ? He.
    rewrite <- (inflow_product HN He), <- Rmult_assoc by lia.
    generalize (below_le_gap HN Hmu He (j + 1) ltac:(lia)) (below_nonneg HN Hmu He (j + 1) ltac:(lia)).
    generalize (IZR N * above N r mu p j) (below N r mu p (j + 1)). clear - Hc. intros. nra.
  Qed.

  Lemma lift_from_below j c :
    (0 <= j)%Z -> 0 <= c -> c = 0 \/ (0 < j)%Z /\ c * (r a - r (j - 1)%Z) < mu ^ 2 * IZR j ->
    ultimately r mu (fun N _ p => c <= IZR N * below N r mu p j).
  Proof.
    intros Hj Hc [-> | [? H]].
    { apply (ultimately_from j). intros N lambda p HN ? He.
      apply Rmult_le_pos; [apply IZR_le | apply (below_nonneg HN Hmu He)]; lia. }
    given (coupling_beats (j - 1) (j - 1) c Hc ltac:(now rewrite Z.sub_add)). apply (ultimately_from j).
    intros N lambda p HN ? He.
    rewrite <- (inflow_product HN He), <- (inflow_sum HN He), Z.sub_add, (Rmult_comm (above _ _ _ _ _)), <- Rmult_assoc
      by lia.
    generalize (above_pos HN Hmu He (j - 1) ltac:(lia)) (below_nonneg HN Hmu He (j - 1) ltac:(lia)).
    generalize (IZR N * below N r mu p j) (below N r mu p (j - 1)) (above N r mu p (j - 1)). clear - Hc. intros. nra.
  Qed.

  Lemma flat_peak_lift s :
    (0 <= s)%Z -> r s = r a ->
    r (s + 1)%Z = r a \/ 1 < mu * (IZR (s + 1) / (r a - r (s + 1)%Z) + IZR s / (r a - r (s - 1)%Z)) ->
    exists gamma, 0 < gamma /\ ultimately r mu (fun N lambda _ => r a + mu / IZR N + gamma / IZR N <= lambda + mu).
  Proof.
    intros Hs top flat. pose proof (pow_lt mu 2 Hmu) as square. pose proof (IZR_lt 0 (s + 1) ltac:(lia)) as next.
    pose proof (Rmult_lt_0_compat _ _ square next) as up.
    enough (exists c d, 0 <= c /\ 0 <= d /\ mu < c + d /\ c * (r a - r (s + 1)%Z) < mu ^ 2 * IZR (s + 1) /\
              (d = 0 \/ (0 < s)%Z /\ d * (r a - r (s - 1)%Z) < mu ^ 2 * IZR s)) as
                (c & d & Hc & Hd & lifts & right & left).
    { exists (c + d - mu). split; [lra|]. given (lift_from_above s c Hs Hc right).
      given (lift_from_below s d Hs Hd left).
      apply (ultimately_from s). intros N lambda p HN ? He **. assert (HN0 : 0 < IZR N) by (apply IZR_lt; lia).
      replace (lambda + mu) with (r a + (below N r mu p s + above N r mu p s))
        by (rewrite (inflow_sum HN He) by lia; lra).
      apply Rmult_le_reg_r with (1 := HN0). replace (_ * IZR N) with (r a * IZR N + c + d) by (field; lra). lra. }
    destruct (peak_greatest Ha (s + 1) ltac:(lia)) as [lower | same];
      [|exists (2 * mu), 0; rewrite same; repeat split; lra].
    destruct flat as [? | flat]; [lra|]. set (x := IZR (s + 1) / _) in *. set (y := IZR s / _) in *.
    assert (Hx : 0 < x) by (apply Rdiv_lt_0_compat; lra).
    assert (Hy : y = 0 \/ (0 < s)%Z /\ 0 < y /\ y * (r a - r (s - 1)%Z) = IZR s).
    { unfold y. destruct (Z.eq_dec s 0) as [-> | ?]; [left; lra|].
      destruct (peak_greatest Ha (s - 1) ltac:(lia)) as [? | ->].
      - right. split; [lia|]. split; [apply Rdiv_lt_0_compat; [apply IZR_lt; lia | lra] | field; lra].
      - left. unfold Rdiv. now rewrite Rminus_diag_eq, Rinv_0, Rmult_0_r. }
    assert (exists t, 0 < t < 1 /\ 1 < t * (mu * (x + y))) as (t & Ht & large).
    { revert flat. generalize (mu * (x + y)). clear. intros z Hz. exists ((1 + / z) / 2).
      generalize (Rinv_l z ltac:(lra)) (Rinv_0_lt_compat z ltac:(lra)). nra. }
    pose proof (Rmult_lt_0_compat _ _ (proj1 Ht) square) as Htm. exists (t * mu ^ 2 * x), (t * mu ^ 2 * y).
    split; [apply Rmult_le_pos; lra|]. split; [apply Rmult_le_pos; lra|].
    split; [generalize (Rmult_lt_compat_l _ _ _ Hmu large); lra|]. split.
    - replace (_ * (r a - _)) with (t * (mu ^ 2 * IZR (s + 1))) by (unfold x; field; lra).
      generalize (Rmult_lt_compat_r _ _ _ up (proj2 Ht)). lra.
    - destruct Hy as [-> | (positive & _ & Hy)]; [left; ring | right]. split; [easy|]. rewrite Rmult_assoc, Hy.
      generalize (Rmult_lt_compat_r _ _ _ (Rmult_lt_0_compat _ _ square (IZR_lt _ _ positive)) (proj2 Ht)). lra.
  Qed.

  Lemma least_gap : exists g, 0 < g /\ forall j, (h <= j)%Z -> g <= r a - r j.
  Proof.
    pose proof (proj1 Hr). destruct (last_maximum (fun j => r (h + j)%Z) q) as (b & Hb & top); [lia|].
    exists (r a - r (h + b)%Z). split; [apply (peak_gap Ha); lia|]. intros j Hj. rewrite (proj2 (extension_ok Hr) j Hj).
    destruct (top ((j - h) mod q)%Z); [generalize (Z.mod_pos_bound (j - h) q); lia | unfold extension; lra].
  Qed.

  Context {gamma : R} (Hgamma : 0 < gamma) (HE : tail_top r mu (r a)) (defined : formulas_defined r mu).
  Context (lift : ultimately r mu (fun N lambda _ => r a + mu / IZR N + gamma / IZR N <= lambda + mu)).

  (** Compare with the weights at a rate between mu and mu*, which are bounded. *)
  Lemma early_decay :
    exists L C theta, (1 < L)%Z /\ 0 < C /\ 0 < theta < 1 /\
    ultimately r mu (fun N _ p => forall j, (h <= j)%Z -> (L * (j + 1) <= N)%Z -> p j <= C * theta ^ Z.to_nat j).
  Proof.
    destruct (periodic_paper_threshold r a h q Ha Hh Hr) as (star & _ & _ & sharp).
    pose proof (proj1 (sharp mu Hmu) defined).
    set (nu := (mu + star) / 2). assert (Hnu : mu < nu < star) by (unfold nu; lra). clearbody nu.
    assert (Hnu0 : 0 < nu) by lra.
    destruct (proj1 (formulas_defined_at Ha) (proj2 (sharp nu Hnu0) (proj2 Hnu))) as [mass Hmass].
    pose proof (proj1 Ha).
    destruct (root_exists (mu / nu) 2) as (theta & Htheta & root); [now apply Rlt_le, Rdiv_lt_0_compat | lia |].
    assert (Hmu' : mu = theta * theta * nu) by (simpl in root; rewrite Rmult_1_r in root; rewrite root; field; lra).
    assert (range : 0 < theta < 1).
    { assert (0 < theta * theta < 1) by (clear - Hmu' Hmu Hnu; nra). clear - H1 Htheta. nra. }
    destruct least_gap as (g & Hg & least).
    destruct (nearly_periodic_bounded r (eventually_periodic _ _ _ Hr)) as (low & high & bounds).
    set (D := r a + 1 - low). assert (HD : 0 < D) by (generalize (bounds a ltac:(lia)); unfold D; lra).
    assert (room : 0 < (1 - theta) * g) by (apply Rmult_lt_0_compat; lra).
    destruct (large_enough (4 * D) _ room) as [L0 large]. set (L := Z.max 2 L0). specialize (large L ltac:(lia)).
    set (w := weight r nu a). set (C := / (w h * theta ^ Z.to_nat h)).
    assert (start : 0 < w h * theta ^ Z.to_nat h)
      by (apply Rmult_lt_0_compat; [apply weight_positive; easy || lia | apply pow_lt; lra]).
    assert (HC : 0 < C) by now apply Rinv_0_lt_compat. pose proof (total_weight_ge_1 Hnu0 Ha Hmass).
    exists L, (C * mass), theta. split; [lia|]. split; [apply Rmult_lt_0_compat; lra|]. split; [easy|].
    given lift. given (null_between 1 level Rlt_0_1). apply (ultimately_from 0).
    intros N lambda p HN _ He near margin j Hj early.
    apply Rle_trans with (C * (w j * theta ^ Z.to_nat j)).
    2: { rewrite Rmult_assoc. apply Rmult_le_compat_l, Rmult_le_compat_r; [lra | now apply pow_le |].
         apply Rle_trans with (2 := total_weight_ge Hnu0 Ha Hmass j ltac:(lia)), sum_term_le;
           [intros; now apply weight_nonneg | lia]. }
    assert (j < N)%Z by nia. apply (upward (fun i => p i <= C * (w i * theta ^ Z.to_nat i)) h j); [| |lia].
    { unfold C. rewrite Rinv_l by lra. apply (frequency_le_1 He). simpl. lia. }
    intros i Hi IH. pose proof (least (i + 1)%Z ltac:(lia)) as gap. set (G := r a - r (i + 1)%Z) in *.
    assert (pivot : theta * G <= below N r mu p (i + 1)).
    { eapply Rle_trans; [|apply (early_pivot HN Hmu He (h := h) (M := r a) (gamma := gamma) (D := D)); try easy;
        try lia].
      - assert (0 < IZR L /\ 0 < IZR N) as [] by (split; apply IZR_lt; lia).
        assert (IZR (i + 1 + 1) / IZR N <= / IZR L) as share.
        { apply Rmult_le_reg_r with (IZR L * IZR N); [now apply Rmult_lt_0_compat|].
          replace (_ / IZR N * _) with (IZR (L * (i + 1 + 1))) by (rewrite mult_IZR; field; lra).
          replace (/ IZR L * _) with (IZR N) by (field; lra). apply IZR_le. nia. }
        generalize (Rmult_le_compat_l D _ _ ltac:(lra) share) (Rmult_le_compat_l (1 - theta) _ _ ltac:(lra) gap).
        unfold G. lra.
      - apply (periodic_form Hr HE).
      - intros k Hk. generalize (bounds k ltac:(lia)). unfold D. lra. }
    apply Rmult_le_reg_l with (theta * G); [apply Rmult_lt_0_compat; lra|].
    apply Rle_trans with (mu * (C * (w i * theta ^ Z.to_nat i))).
    - generalize (inflow_le_mu HN Hmu He i ltac:(lia)) (Rmult_le_compat_l mu _ _ ltac:(lra) IH).
      generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (frequency_pos He (i + 1) ltac:(simpl; lia))) pivot). lra.
    - right. unfold w. rewrite weight_next by lia. fold G. replace (Z.to_nat (i + 1)) with (S (Z.to_nat i)) by lia.
      rewrite Hmu'. simpl. field. lra.
  Qed.

  Lemma lifted_tight : tight r mu.
  Proof.
    destruct early_decay as (L & C & theta & HL & HC & Htheta & decay). intros eps Heps. pose proof (proj1 Ha).
    destruct (root_exists theta 3) as (s & Hs & root); [lra | lia |].
    assert (Hs1 : 0 <= s < 1) by (split; [easy|]; apply Rnot_le_lt; intros ?%(pow_R1_Rle _ 3); lra).
    set (K := mu / gamma * C * (2 * IZR L) ^ 2). assert (HK : 0 <= K).
    { apply Rmult_le_pos, pow2_ge_0. apply Rlt_le, Rmult_lt_0_compat; [now apply Rdiv_lt_0_compat | easy]. }
    destruct (power_beats theta (C / (1 - theta)) (eps / 2)) as [n1 middle]; [lra | lra |].
    destruct (power_beats s (K * (/ (1 - s)) ^ 2) (eps / 2) Hs1) as [n2 far]; [lra|].
    set (n := (h + Z.of_nat n1 + Z.of_nat n2)%Z). exists n. split; [lia|]. given decay. given lift.
    apply (ultimately_from (L * (n + 1))). intros N lambda p HN large He margin early. set (m := (N / L - 1)%Z).
    assert (Hm : (L * (m + 1) <= N < L * (m + 2))%Z)
      by (unfold m; generalize (Z.div_mod N L) (Z.mod_pos_bound N L); lia).
    clearbody m. assert (n <= m < N)%Z by nia. generalize (frequency_sum He ltac:(simpl; lia)). change (size _) with N.
    rewrite (sum_split p 0 n N), (sum_split p (n + 1) m N) by lia.
    enough (sum p (n + 1) m < eps / 2 /\ sum p (m + 1) N < eps / 2) by lra. split.
    - set (T j := theta ^ Z.to_nat j * (C / (1 - theta))).
      apply Rle_lt_trans with (sum (fun j => T j - T (j + 1)%Z) (n + 1) m).
      + apply sum_le. intros j Hj. apply Rle_trans with (1 := early j ltac:(lia) ltac:(nia)). right. unfold T.
        replace (Z.to_nat (j + 1)) with (S (Z.to_nat j)) by lia. simpl. field. lra.
      + rewrite sum_telescope by lia. generalize (middle (Z.to_nat (n + 1)) ltac:(lia)). fold (T (n + 1)%Z).
        enough (0 < T (m + 1)%Z) by lra. apply Rmult_lt_0_compat; [apply pow_lt | apply Rdiv_lt_0_compat]; lra.
    - apply Rle_lt_trans
        with (1 := far_classes HN Hmu He (h := h) ltac:(lia) Hgamma (periodic_form Hr HE) margin m ltac:(lia)).
      apply Rle_lt_trans with (2 := far (Z.to_nat m) ltac:(lia)). pose proof (pow_le s (Z.to_nat m) Hs) as Hx.
      generalize (times_power_le s (Z.to_nat m) Hs1) (early m ltac:(lia) (proj1 Hm)).
      rewrite Z2Nat.id, <- root, <- pow_mult, Nat.mul_comm, pow_mult by lia. set (x := s ^ Z.to_nat m) in *.
      intros bounded small.
      assert (length : 0 <= IZR N <= 2 * IZR L * IZR (m + 1)) by (rewrite <- !mult_IZR; split; apply IZR_le; nia).
      assert (square : (IZR (m + 1) * x) ^ 2 <= (/ (1 - s)) ^ 2)
        by (apply pow_incr; split; [apply Rmult_le_pos; [apply IZR_le; lia|]|]; easy).
      generalize (Rmult_le_compat_l _ _ _ (Rmult_le_pos _ _ Hx HK) square). unfold K.
      generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (Rdiv_lt_0_compat _ _ Hmu Hgamma))
        (Rmult_le_compat _ _ _ _ (pow2_ge_0 _) (Rlt_le _ _ (frequency_pos He m ltac:(simpl; lia)))
          (pow_incr _ _ 2 length) small)). lra.
  Qed.
End Landscape.

(** Class s is fittest, and either so is its neighbour or mu K_(s,s) > 1. *)
Theorem held_at_threshold r mu a h q s :
  peak r a -> (a < h)%Z -> periodic_from r h q -> 0 < mu -> threshold r mu -> formulas_defined r mu ->
  (0 <= s)%Z -> r s = r a ->
  r (s + 1)%Z = r a \/ 1 < mu * (IZR (s + 1) / (r a - r (s + 1)%Z) + IZR s / (r a - r (s - 1)%Z)) ->
  formulas_hold r mu.
Proof.
  intros Ha Hh Hr Hmu Hc defined Hs top flat.
  pose proof (level_at_peak (mu := mu) (nearly_periodic_bounded r (eventually_periodic _ _ _ Hr)) Hc Ha ltac:(lra))
    as level.
  destruct (flat_peak_lift Hmu Ha level s Hs top flat) as (gamma & Hgamma & lift).
  destruct Hc as (_ & M & <-%(supremum_unique (peak_supremum Ha)) & HE).
  exists a. apply (tight_formulas Hmu Ha level), (lifted_tight Hmu Ha Hh Hr level Hgamma HE defined lift).
Qed.
