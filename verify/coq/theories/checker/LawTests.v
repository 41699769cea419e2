(** Bounds on the distribution (3.7), for periodic and for geometric landscapes. *)

From CrowKimura Require Export TailFacts.

(** A test of bounds on weight / mass. *)
Definition law_test := Z -> number -> number -> bool.
Definition tests_law (pi : Z -> R) (test : law_test) :=
  forall j lower upper, (0 <= j)%Z -> test j lower upper = true -> within lower upper (pi j).

(** * Periodic landscapes *)

(** The weights up to the end of the first period, what a period multiplies them by, and their sum. *)
Record law := Law { weights : Z -> bigQ; decay : bigQ; normaliser : bigQ }.

(** c_j + c_j c_(j+1) + ..., with n terms. In this order the denominators stay short. *)
Fixpoint nested (c : Z -> bigQ) (j : Z) (n : nat) : bigQ :=
  match n with O => 0 | S k => c j * (1 + nested c (j + 1)%Z k) end%exact.

Definition exact_law (head period : list number) (mu : bigQ) (a : Z) : law :=
  let (h, q) := (entries head, entries period) in
  let r := periodic_values head period in
  let c j := BigQ.red (mu / (r a - r j))%exact in
  let stored := rightwards (fun j w => w * c (j + 1)%Z)%exact a (h + q - 1) 1%exact in
  let w j := if (j <? a)%Z then 0%exact else stored j in
  let factor := BigQ.red (BigQ.power mu q / exact_gaps r (r a) h (Z.to_nat q))%exact in
  Law w factor
    (1 + nested c (a + 1) (Z.to_nat (h - 1 - a)) + w (h - 1)%Z * nested c h (Z.to_nat q) / (1 - factor))%exact.

(** Rounding decides most claims. Those that it leaves open are decided exactly, up to so many [turns] of the period. *)
Definition periodic_test (bits : bigZ) (turns h q : Z) (L : law) : law_test := fun j lower upper =>
  let k := Z.max 0 ((j - h) / q) in
  let first := (weights L (j - k * q)%Z / normaliser L)%exact in
  match power bits (around bits (decay L)) k with
  | Some X => surrounds bits lower upper (mul bits X (around bits first))
  | None => false
  end |?
  (k <=? turns)%Z &? let y := (BigQ.power (decay L) k * first)%exact in (exact lower <=? y &? y <=? exact upper)%exact.

Definition quotient_test (h q : Z) (L : law) (numerator denominator : list number) : bool :=
  let (above, under) := (table exact numerator, table exact denominator) in
  (entries numerator <=? h + q - 1)%Z &? (entries denominator <=? q + 1)%Z &?
  (every (fun k => under k =? if (k =? 0)%Z then 1 else if (k =? q)%Z then 0 - decay L else 0) 0 q &?
   every (fun j => above j =? (weights L j - decay L * weights L (j - q)%Z) / normaliser L) 0 (h + q - 2))%exact.

Lemma entry_beyond values j : (entries values <= j)%Z -> entry values j = 0.
Proof. unfold entries, entry. intros H. rewrite nth_overflow by lia. apply value_0. Qed.

Section Periodic.
  Context {head period : list number} {mu : bigQ} {a : Z} {mass : R}.
  Local Notation r := (fitness_of 0 (Periodic head period)).
  Local Notation h := (entries head).
  Local Notation q := (entries period).
  Local Notation w := (weight r ⟦mu⟧ a).
  Local Notation L := (exact_law head period mu a).
  Context (Hq : (0 < q)%Z) (Hmu : 0 < ⟦mu⟧) (Ha : peak r a) (Hh : (a < h)%Z) (Hmass : total_weight r ⟦mu⟧ a mass).

  Let Hr := periodic_after_head head period Hq.

  Lemma weights_ok j : ⟦weights L j⟧ = w j.
  Proof.
    cbn [exact_law weights]. destruct (Z.ltb_spec j a); [now rewrite weight_before, ?exact_0, ?exact_1|].
    apply (rightwards_ok (fun j x => ⟦x⟧ = w j)); [now rewrite weight_peak, ?exact_0, ?exact_1 | | easy].
    intros i x Hi IH. autorewrite with exact. now rewrite !periodic_values_ok, weight_next, IH.
  Qed.

  Lemma decay_ok : ⟦decay L⟧ = period_factor r ⟦mu⟧ a h q.
  Proof.
    cbn [exact_law decay]. autorewrite with exact. now rewrite exact_power, exact_gaps_ok, periodic_values_ok by lia.
  Qed.

  Lemma nested_ok c : (forall j, ⟦c j⟧ = ⟦mu⟧ / (r a - r j)) ->
    forall n j, (a <= j)%Z -> w j * ⟦nested c (j + 1) n⟧ = sum w (j + 1) (j + Z.of_nat n).
  Proof.
    intros Hc.
    induction n as [|n IH]; intros j Hj; cbn [nested]; autorewrite with exact; [rewrite sum_empty by lia; ring|].
    replace (j + Z.of_nat (S n))%Z with (j + 1 + Z.of_nat n)%Z by lia. rewrite sum_first, <- IH, weight_next, Hc by lia.
    ring.
  Qed.

  Lemma normaliser_ok : ⟦normaliser L⟧ = mass.
  Proof.
    assert (small : period_factor r ⟦mu⟧ a h q < 1) by (apply (periodic_defined Ha Hh Hr Hmu); now exists a, mass).
    rewrite (total_weight_unique Hmass (periodic_sum Ha Hh Hr Hmu small)), <- decay_ok. pose proof (proj1 Ha).
    set (c j := BigQ.red (mu / (periodic_values head period a - periodic_values head period j))%exact).
    assert (Hc : forall j, ⟦c j⟧ = ⟦mu⟧ / (r a - r j))
      by (intros; unfold c; autorewrite with exact; now rewrite !periodic_values_ok).
    change (normaliser L) with
      (1 + nested c (a + 1) (Z.to_nat (h - 1 - a)) + weights L (h - 1) * nested c h (Z.to_nat q) / (1 - decay L))%exact.
    generalize (nested_ok c Hc (Z.to_nat (h - 1 - a)) a ltac:(lia)) (nested_ok c Hc (Z.to_nat q) (h - 1) ltac:(lia)).
    rewrite !Z2Nat.id, Z.sub_add, Zplus_minus, weight_peak by lia. intros first later.
    rewrite !exact_add, exact_div, exact_mul, exact_sub, ?exact_0, ?exact_1, weights_ok, later,
      (sum_around w 0 a (h - 1)) by lia.
    rewrite (sum_zero w 0), weight_peak, <- first by (intros; apply weight_before; lia). rewrite Z.add_sub_swap. lra.
  Qed.

  Lemma periodic_test_ok bits turns : tests_law (fun j => w j / mass) (periodic_test bits turns h q L).
  Proof.
    intros j lower upper Hj. unfold periodic_test. set (k := Z.max 0 _). set (first := BigQ.div _ _).
    assert (Hk : (0 <= k)%Z) by lia. replace (w j / mass) with (powerRZ ⟦decay L⟧ k * ⟦first⟧).
    - intros [H | H]%either_ok.
      + generalize (power_ok bits k (around_ok bits (decay L))). destruct power as [X|]; [|easy].
        intros HX. revert H. apply surrounds_ok, mul_ok, around_ok. exact HX.
      + cbv zeta in H. passed. now rewrite rational_power_ok in *.
    - unfold first. rewrite exact_div, normaliser_ok, weights_ok, decay_ok. unfold Rdiv. rewrite <- Rmult_assoc.
      f_equal.
      destruct (Z.eq_dec k 0) as [-> | ?]; [rewrite Z.sub_0_r; apply Rmult_1_l|].
      rewrite <- (Z2Nat.id k Hk) at 1. rewrite <- pow_powerRZ, <- (weight_periods Ha Hh Hr); [f_equal; lia|].
      replace k with ((j - h) / q)%Z by lia. generalize (Z.mul_div_le (j - h) q Hq). lia.
  Qed.

  Lemma quotient_test_ok numerator denominator :
    quotient_test h q L numerator denominator = true -> is_quotient (fun j => w j / mass) numerator denominator.
  Proof.
    intros [short%Z.leb_le [short'%Z.leb_le [under above]%both_ok]%both_ok]%both_ok. pose proof (proj1 Ha).
    assert (den : forall k, (0 <= k)%Z -> entry denominator k = if (k =? 0)%Z then 1 else if
      (k =? q)%Z then 0 - ⟦decay L⟧ else 0).
    { intros k Hk. destruct (Z_le_gt_dec k q); [|rewrite entry_beyond by lia; now compare_classes].
      rewrite <- exact_entry, (exact_eq_ok _ _ (every_ok under k ltac:(lia))).
      destruct (k =? 0)%Z, (k =? q)%Z; [exact exact_1 .. | now rewrite exact_sub, exact_0 | exact exact_0]. }
    split; [now apply den|]. intros j Hj. transitivity ((w j - ⟦decay L⟧ * w (j - q)) / mass).
    - set (g k := entry denominator k * (w (j - k) / mass)).
      transitivity (sum g 0 j); [apply (total_sum (crow_kimura j r 0 0) g Hj)|].
      assert (none : forall b c, (0 < b)%Z -> (c < q \/ q < b)%Z -> sum g b c = 0).
      { intros b c Hb Hc. apply sum_zero. intros k Hk. unfold g. rewrite den by lia. compare_classes. apply Rmult_0_l. }
      rewrite sum_first by easy. destruct (Z_lt_le_dec j q).
      + rewrite none, (weight_before (j - q)) by lia. unfold g. rewrite den, Z.sub_0_r by lia. compare_classes. lra.
      + rewrite (sum_around g _ q), !none by lia. unfold g. rewrite !den, Z.sub_0_r by lia. compare_classes. lra.
    - destruct (Z_le_gt_dec j (h + q - 2)).
      + rewrite <- exact_entry, (exact_eq_ok _ _ (every_ok above j ltac:(lia))).
        now rewrite exact_div, exact_sub, exact_mul, !weights_ok, normaliser_ok.
      + rewrite entry_beyond, decay_ok, <- (weight_period Ha Hh Hr), Z.sub_add by lia. lra.
  Qed.
End Periodic.

(** * The geometric landscape *)

Section Geometric.
  Variables (bits : bigZ) (rho mu : number) (terms last : Z).

  (** The fast series is cut after the term [terms]. The weights are stored up to the class [last]. *)
  Definition geometric_test : law_test :=
    let (P, U) := (enclose bits rho, enclose bits mu) in
    let powers := rightwards (fun _ X => mul bits P X) 0 (Z.max terms last) (integer 1) in
    let gap C j := sub bits (integer 1) (mul bits C (powers j)) in
    let ratio j := div bits (mul bits U (square bits (powers j))) (mul bits (gap P j) (gap U j)) in
    let next j state := let? (t, T) := state in let? G := ratio j in let t := mul bits t G in Some (t, add bits T t) in
    let mass :=
      let? (t, T) := rightwards next 0 0 (Some (integer 1, integer 1)) terms in
      let? G := ratio terms in
      let? rest := div_positive bits (mul bits t G) (sub bits (integer 1) G) in
      Some (hull T (add bits T rest)) in
    let weights := rightwards (fun j W => let? W := W in div bits (mul bits W U) (gap P j)) 0 last (Some (integer 1)) in
    fun j lower upper =>
      match (let? W := weights j in let? M := mass in div bits W M) with
      | Some X => (0 <=? terms)%Z &? surrounds bits lower upper X
      | None => false
      end.

  Lemma geometric_test_ok mass :
    0 < value rho < 1 -> 0 < value mu -> total_weight (powerRZ (value rho)) (value mu) 0 mass ->
    tests_law (fun j => weight (powerRZ (value rho)) (value mu) 0 j / mass) geometric_test.
  Proof.
    intros Hrho positive Hmass j lower upper Hj. assert (Hmu : 0 < value mu < 1).
    { split; [easy|]. apply (geometric_radius Hrho); [easy|]. exists 0%Z, mass. auto using geometric_peak. }
    cbv beta delta [geometric_test] iota. set (P := enclose bits rho). set (U := enclose bits mu).
    assert (HP : value rho ∈ P) by apply enclose_ok. assert (HU : value mu ∈ U) by apply enclose_ok. clearbody P U.
    cbv beta zeta. set (powers := rightwards (fun _ X => mul bits P X) _ _ _).
    assert (Hpowers : forall i, (0 <= i)%Z -> value rho ^ Z.to_nat i ∈ powers i).
    { apply (rightwards_ok (fun i X => value rho ^ Z.to_nat i ∈ X)); [apply (integer_ok 1)|]. intros i X Hi HX.
      rewrite Z.add_1_r, Z2Nat.inj_succ by easy. now apply mul_ok. }
    clearbody powers. pose proof (integer_ok 1) as one.
    assert (ratio : forall i, (0 <= i)%Z -> whenever
      (div bits (mul bits U (square bits (powers i)))
         (mul bits (sub bits (integer 1) (mul bits P (powers i))) (sub bits (integer 1) (mul bits U (powers i)))))
      (inside (fast_ratio (value rho) (value mu) (Z.to_nat i)))).
    { intros i Hi%Hpowers. unfold fast_ratio. rewrite <- Rsqr_pow2. unfold Rsqr. apply div_ok; auto 6 with enclosure. }
    set (result := bind _ _). destruct (Z.leb_spec 0 terms) as [Hterms|]; [|now destruct result].
    enough (whenever result (inside (weight (powerRZ (value rho)) (value mu) 0 j / mass))) as H
      by (destruct result; [now apply surrounds_ok | easy]).
    apply (whenever_bind (P := inside (weight (powerRZ (value rho)) (value mu) 0 j))); [|intros W HW].
    { apply (rightwards_ok (fun i W => whenever W (inside (weight (powerRZ (value rho)) (value mu) 0 i)))); try easy.
      intros i state Hi IH. apply (whenever_bind IH). intros W HW. specialize (Hpowers i Hi).
      replace i with (0 + Z.of_nat (Z.to_nat i))%Z in HW by lia. rewrite weight_term in HW.
      replace (i + 1)%Z with (0 + Z.of_nat (S (Z.to_nat i)))%Z by lia. rewrite weight_term, term_next.
      apply div_ok; auto with enclosure. }
    apply (whenever_bind (P := inside mass)); [|intros; now apply div_ok].
    set (t := fast_term (value rho) (value mu)).
    set (good i (X : interval * interval) := t (Z.to_nat i) ∈ fst X /\ sum_f_R0 t (Z.to_nat i) ∈ snd X).
    apply (whenever_bind (P := good terms)).
    { apply (rightwards_ok (fun i X => whenever X (good i))); try easy. intros i state Hi IH.
      apply (whenever_bind IH). intros [X T] [HX HT]. apply (whenever_bind (ratio i Hi)). intros G HG.
      unfold good. rewrite Z.add_1_r, Z2Nat.inj_succ by easy. pose proof (mul_ok bits _ _ _ _ HX HG).
      split; [easy | now apply add_ok]. }
    intros [X T] [HX HT]. apply (whenever_bind (ratio terms Hterms)). intros G HG.
    apply (whenever_bind (div_positive_ok bits (mul_ok bits _ _ _ _ HX HG) (sub_ok bits _ _ _ _ one HG))).
    intros rest [falls Hrest].
    apply (hull_between _ _ _ _ _ HT (add_ok bits _ _ _ _ HT Hrest)). left.
    split; [now apply fast_sum_le | apply (fast_sum_rest Hrho Hmu Hmass); lra].
  Qed.
End Geometric.
