(** What the limit's checker needs to know of a landscape, found for periodic and for geometric ones. *)

From CrowKimura Require Export LimitClaims ExactSums GeometricLaw.

(** The greatest fitness, the peak, the periodic sequence that is approached, and mu* to the power of its period. *)
Record facts := Facts { top : bigQ; summit : option Z; cycle : Z -> bigQ; cycle_length : Z; gaps_product : bigQ }.

Record facts_of (r : Z -> R) (F : facts) : Prop := {
  cycle_periodic : has_period (fun j => ⟦cycle F j⟧) (cycle_length F);
  cycle_approached : approaches r (fun j => ⟦cycle F j⟧);
  top_supremum : supremum r ⟦top F⟧;
  summit_peak : match summit F with Some a => peak r a | None => maximum_recurs r end;
  gaps_radius : exists mu_star, sharp_radius r mu_star /\ mu_star ^ Z.to_nat (cycle_length F) = ⟦gaps_product F⟧
}.

Definition geometric_facts (rho : number) : option facts :=
  (require 0 <? exact rho &? exact rho <? 1 in Some (Facts 1 (Some 0%Z) (fun _ => 0) 1 1))%exact.

Lemma geometric_facts_ok rho :
  whenever (geometric_facts rho) (fun F => 0 < value rho < 1 /\ facts_of (powerRZ (value rho)) F).
Proof.
  apply whenever_require. intros H. passed. assert (Hrho : 0 < value rho < 1) by lra. split; [easy|].
  split; cbn [top summit cycle cycle_length gaps_product]; rewrite ?exact_0, ?exact_1.
  - apply constant_period.
  - now apply geometric_approaches.
  - apply (peak_supremum (geometric_peak Hrho)).
  - now apply geometric_peak.
  - exists 1. split; [now apply geometric_radius | apply pow1].
Qed.

Definition periodic_cycle (head period : list number) : Z -> bigQ :=
  let (h, q) := (entries head, entries period) in
  let values := table exact period in fun j => values ((j - h) mod q)%Z.

Definition periodic_values (head period : list number) : Z -> bigQ :=
  let h := entries head in
  let (first, later) :=
    (table exact head, periodic_cycle head period) in fun j => if (j <? h)%Z then first j else later j.

Fixpoint exact_gaps (r : Z -> bigQ) (M : bigQ) (h : Z) (n : nat) : bigQ :=
  match n with O => 1 | S k => exact_gaps r M h k * BigQ.red (M - r (h + Z.of_nat k)%Z) end%exact.

(** [a] is a guess at the last class of the head and the first period that has the greatest fitness. *)
Definition periodic_facts (head period : list number) (a : Z) : option facts :=
  let (h, q) := (entries head, entries period) in
  let r := periodic_values head period in
  let M := r a in
  require (0 <? q)%Z &? (0 <=? a)%Z &? every (fun j => r j <=? M)%exact 0 (h + q - 1) in
  if (h <=? a)%Z then Some (Facts M None (periodic_cycle head period) q 0%exact)
  else require every (fun j => r j <? M)%exact (a + 1) (h + q - 1) in
       Some (Facts M (Some a) (periodic_cycle head period) q (exact_gaps r M h (Z.to_nat q))).

Section Periodic.
  Variables head period : list number.
  Local Notation r := (fitness_of 0 (Periodic head period)).
  Local Notation h := (entries head).
  Local Notation q := (entries period).

  Lemma periodic_values_ok j : ⟦periodic_values head period j⟧ = r j.
  Proof. unfold periodic_values, periodic_cycle, fitness_of. destruct Z.ltb; apply exact_entry. Qed.

  Lemma exact_gaps_ok M n : ⟦exact_gaps (periodic_values head period) M h n⟧ = gap_product r ⟦M⟧ h n.
  Proof.
    induction n as [|n IH]; cbn [exact_gaps gap_product]; autorewrite with exact; now rewrite ?IH, ?periodic_values_ok.
  Qed.

  Lemma cycle_after_head j : (h <= j)%Z -> r j = ⟦periodic_cycle head period j⟧.
  Proof. intros Hj. rewrite <- periodic_values_ok. unfold periodic_values. now destruct (Z.ltb_spec j h); [lia|]. Qed.

  Context (Hq : (0 < q)%Z).

  Lemma periodic_cycle_period : has_period (fun j => ⟦periodic_cycle head period j⟧) q.
  Proof.
    split; [easy|]. intros j. unfold periodic_cycle. rewrite <- (Z.mod_add (j - h) 1 q) by lia. do 3 f_equal. lia.
  Qed.

  Lemma periodic_after_head : periodic_from r h q.
  Proof. split; [easy|]. intros j Hj. rewrite !cycle_after_head by lia. apply periodic_cycle_period. Qed.

  Lemma every_class (P : R -> Prop) first :
    (first <= h)%Z -> (forall j, (first <= j <= h + q - 1)%Z -> P (r j)) -> forall j, (first <= j)%Z -> P (r j).
  Proof.
    intros Hfirst H j Hj. destruct (Z_lt_le_dec j h); [apply H; lia|].
    rewrite (proj2 (extension_ok periodic_after_head)) by easy. apply H. generalize (Z.mod_pos_bound (j - h) q). lia.
  Qed.
End Periodic.

Lemma periodic_facts_ok head period a :
  whenever (periodic_facts head period a) (fun F =>
    (0 < entries period)%Z /\ whenever (summit F) (fun a => a < entries head)%Z /\
    facts_of (fitness_of 0 (Periodic head period)) F).
Proof.
  apply whenever_require. intros [Hq%Z.ltb_lt [Ha%Z.leb_le all]%both_ok]%both_ok.
  set (r := fitness_of 0 (Periodic head period)). pose proof (periodic_after_head head period Hq) as Hr.
  assert (greatest : forall j, (0 <= j)%Z -> r j <= r a).
  { apply (every_class head period Hq (fun y => y <= r a)); [unfold entries; lia|].
    intros j H%(every_ok all)%exact_le_ok. now rewrite !periodic_values_ok in H. }
  pose proof (periodic_cycle_period head period Hq) as Hs. pose proof (supremum_attained r a Ha greatest) as HM.
  pose proof (approaches_exactly _ _ _ (cycle_after_head head period)) as near.
  unfold r in HM at 2. rewrite <- periodic_values_ok in HM. destruct (Z.leb_spec (entries head) a) as [late | early].
  - assert (recurs : maximum_recurs r).
    { intros n. exists (a + Z.abs n * entries period)%Z. split; [nia|]. unfold r.
      now rewrite (periodic_from_multiple Hr) by lia. }
    do 2 (split; [easy|]). split; try assumption. exists 0. split; [now apply recurring_radius|].
    cbn [cycle_length gaps_product]. rewrite ?exact_0, ?exact_1. apply pow_i. lia.
  - apply whenever_require. intros later. assert (Hpeak : peak r a).
    { split; [easy|]. split; intros j Hj; [apply greatest; lia|].
      apply (every_class head period Hq (fun y => y < r a) (a + 1)); try lia.
      intros i H%(every_ok later)%exact_lt_ok. now rewrite !periodic_values_ok in H. }
    do 2 (split; [easy|]). split; try assumption.
    destruct (periodic_paper_threshold r a _ _ Hpeak early Hr) as (x & [Hx _] & root & sharp). exists x. split; [easy|].
    cbn [cycle_length gaps_product]. now rewrite exact_gaps_ok, periodic_values_ok.
Qed.
